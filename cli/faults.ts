import type { Fault } from '../client/receiver.ts';

const EXPLANATIONS: Record<Fault, string> = {
  unknownHost: 'no host has that name; check the spelling and your network',
  unreachable: 'there is no route to it; check your network',
  refused: 'the connection was refused; check the port, and that the server is running',
  noAnswer: 'it does not answer; check the address, and that the server is running',
  badCertificate: 'its certificate cannot be trusted; check the address, or ask its operator',
  selfSigned: 'its certificate is self-signed; if you trust it, add --trust-certificate',
  certificateChanged: 'its certificate has changed; if its operator confirms that, remove the server and add it again',
  portInUse: 'that port is taken, or its address is not one of this computer; choose another',
  unreadable: 'the recording cannot be read; check the file',
  loginNeeded: 'it wants a login; put user:password@ before the host',
  notAReceiver:
    'what answers there is not a receiver of that kind; check the address and port, or give the link to an OpenWebRX page',
  dropped: 'it closed the connection; try again in a while',
  silent: 'nothing arrives from it; check that it is running and sending, and your network',
  full: 'the server is full; try again later',
  banned: 'it has banned your address; wait 12 hours, or ask its operator',
  noDevice: 'its SDR device is not working; try again later, or tell its operator',
  excessive: 'it sends more than the radio can take; choose another server, or tell its operator',
  timeLimit: "its operator's time limit is reached; come back later",
  ownFault: 'the radio keeps meeting a fault of its own there; choose another server, and please report it',
};

/** The cause and the cure, to go on from a colon. */
export const explain = (fault: Fault): string => EXPLANATIONS[fault];
