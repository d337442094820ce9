const badAddress = 'Remote control needs an IP address of this radio. Correct its address in the configuration';

export const words = {
  address: 'Address',
  rigctl: {
    title: 'Remote control',
    port: 'Port',
    ready: (port: number): string => `Remote control is ready on port ${port}`,
    badAddress,
    cannotListen(code: string | undefined, port: number): string {
      if (code === 'EADDRNOTAVAIL') return badAddress;
      const cause = code === 'EADDRINUSE' ? 'another program has it' : 'the system does not allow it';
      return `Remote control cannot use port ${port}: ${cause}. Choose another port`;
    },
    outOfReach: 'A program asks for a frequency that is out of reach',
  },
  transceiver: {
    title: 'Transceiver',
    tuning: 'Tuning',
    ways: { follow: 'Follow it', drive: 'Drive it', both: 'Both ways', neither: 'Separate' },
    mute: 'Mute on transmit',
    badAddress: "The transceiver's address must be a host and a port. Correct it in the configuration",
    connecting: 'Connecting to the transceiver',
    connected: 'Transceiver connected',
    lost: 'No answer from the transceiver. Check that it is on, and that its Hamlib server runs',
    transmitting: 'The transceiver is transmitting',
    outOfReach: "The transceiver's frequency is out of reach",
    refused: 'The transceiver refuses this frequency or mode',
    unsure: 'The transceiver does not tell whether it transmits, so it is not tuned',
    standing: {
      follow: 'Following the transceiver',
      drive: 'Driving the transceiver',
      both: 'Tuning with the transceiver',
      neither: 'Transceiver connected',
    },
  },
} as const;
