import type { Antenna, ControlName, Fault, FrameCounts, KnownMode } from '../../client/receiver.ts';
import type { Key } from '../../hal/board.ts';
import { configuration, controls, files, network, parts } from './english-device.ts';
import { directory } from './english-directory.ts';
import { finding } from './english-finding.ts';
import { failover, trouble } from './english-links.ts';
import { bands, memories, vfo } from './english-memories.ts';
import { sound, soundActions } from './english-noise.ts';
import { count, degrees, duration, frequency, signed, width } from './english-numbers.ts';
import { plugins } from './english-plugins.ts';
import { restart } from './english-restart.ts';
import { abbreviate, pronounce, spell } from './english-speech.ts';
import { tape, tapeActions } from './english-tape.ts';
import { text } from './english-text.ts';
import { time } from './english-time.ts';
import { both, phrase, shown, spoken, type Text } from './text.ts';

/** Everything that the radio says or shows. Another language is another object of this shape. */
export type Language = typeof english;

const modes: Record<KnownMode, Text> = {
  am: 'AM',
  sam: both('SAM', 'synchronous AM'),
  usb: both('USB', 'upper sideband'),
  lsb: both('LSB', 'lower sideband'),
  cw: 'CW',
  nfm: both('NFM', 'narrow FM'),
  wfm: both('WFM', 'broadcast FM'),
};

/** Each follows the server's name. */
const faults: Record<Fault, Text> = {
  unknownHost: both('Address not found', 'address not found. Check it, and the network'),
  unreachable: both('No network', 'cannot be reached. Check the network'),
  refused: both('Connection refused', 'connection refused. It may be switched off'),
  noAnswer: both('No answer', 'no answer'),
  badCertificate: both('Bad certificate', 'its certificate cannot be trusted'),
  selfSigned: both('Certificate not accepted', 'its certificate has not been accepted'),
  certificateChanged: both('Certificate changed', 'its certificate has changed, so it may be an impostor'),
  portInUse: both('Port in use', 'another program is using its port'),
  unreadable: both('Cannot read recording', 'the recording cannot be read'),
  excessive: both('Too much data', 'it sends more than the radio can take. Choose another server'),
  loginNeeded: both('Login needed', 'it wants a user name and password in its address'),
  notAReceiver: both('Not a receiver', 'that is not a receiver. Check the address'),
  dropped: both('Connection lost', 'connection lost'),
  silent: both('Nothing arrives', 'nothing arrives from it'),
  full: both('Server full', 'the server is full'),
  banned: both('Address banned', 'it has banned your address, usually for 12 hours'),
  noDevice: both('Receiver down', 'its receiver is not working'),
  timeLimit: both('Time limit reached', "the operator's time limit is reached"),
  ownFault: both('Radio fault', 'the radio keeps meeting a fault there. You can choose another server'),
};

const hardwareControls: Record<ControlName, Text> = {
  agc: both('Auto gain', 'Automatic gain'),
  gainDb: 'Gain',
  secondGainDb: 'Second gain',
  thirdGainDb: 'Third gain',
  attenuationDb: 'Attenuator',
  biasTee: 'Bias tee',
  directSampling: 'Direct sampling',
  correctionPpm: both('Correction', 'Frequency correction'),
  iqSquelch: both('IQ squelch', "Server's squelch"),
  iqSquelchDb: both('IQ squelch at', "Server's squelch level"),
  sampleRateHz: 'Sample rate',
  blanker: both('Blanker', 'Impulse blanker'),
  correctIq: both('IQ correction', 'I Q correction'),
};

/** A wide span around a low centre reaches below zero, where the dial does not go. */
const range = (lowHz: number, highHz: number): Text => phrase`${frequency(Math.max(0, lowHz))} to ${frequency(highHz)}`;

export const english = {
  /** The eSpeak NG voice, unless the configuration names another. */
  voice: 'en',
  pronounce,
  spell,
  frequency,
  width,
  abbreviate,
  finding,
  tape,
  sound,
  memories,
  directory,
  bands,
  vfo,
  text,
  time,
  modes,
  range,
  decibels: (levelDb: number): Text => both(`${levelDb} dB`, `${signed(levelDb)} decibels`),
  strength: (units: number, overDb: number): Text =>
    overDb > 0 ? both(`S9+${overDb}`, `S 9 plus ${overDb}`) : both(`S${units}`, `S ${units}`),
  percent: (percent: number): Text => both(`${percent}%`, `${percent} percent`),
  wordsPerMinute: (rate: number): Text => both(`${rate} wpm`, `${rate} words a minute`),
  seconds: (seconds: number): Text => both(`${seconds} s`, count(seconds, 'second')),
  on: 'on',
  off: 'off',
  greeting: 'Detent',
  restart,
  firstHint: 'Hold the tune knob for the menu',

  dial: {
    title: 'Tuning',
    muted: 'Muted',
    unmuted: 'Sound on',
    silentVolume: 'volume 0',
    squelchOn: 'squelch on',
    open: 'open',
    closed: 'closed',
    squelchClosed: 'squelch closed',
    upperEdge: 'Top of the range',
    lowerEdge: 'Bottom of the range',
    noName: 'This station has no name',
    noNews: 'No messages',
    noBookmarks: 'No bookmarks here',
    noBands: 'No band is within reach',
    noProfiles: 'This server has no profiles',
  },

  lock: {
    locked: 'Locked. Hold either knob to unlock',
    unlocked: 'Unlocked',
    question: 'Unlock?',
  },

  link: {
    demoName: 'Demo band',
    connecting: 'Connecting',
    connected: 'connected',
    notConnected: 'Not connected',
    connectingTo: (server: string): Text => `Connecting to ${server}`,
    connectedTo: (server: string): Text => `Connected to ${server}`,
    reconnectedTo: (server: string): Text => `Back on ${server}`,
    faults,
    lost: (server: string, fault: Fault): Text =>
      both(`${shown(faults[fault])}: ${server}`, `${server}: ${spoken(faults[fault])}`),
    retrying: both('', 'Trying again'),
    givenUp: both('', 'Choose a server from the menu'),
    others: (listeners: number): Text => `${count(listeners, 'other')} listening`,
    timeLimit: (limitMs: number): Text => `Time limit ${duration(limitMs)}`,
    timeLeft: (remainingMs: number): Text => `${duration(remainingMs)} left on this server`,
    notice: (text: string, from?: string): Text => `${from || 'Server'} says: ${text}`,
    queued: (position: number | undefined): Text =>
      position === undefined ? 'Waiting for another listener to leave' : `Number ${position} in the queue`,
    leftOut: {
      list: 'A list on this server is too long, and its end is left out',
      spectrum: "This server's spectrum is too large, so seek and tour cannot work here",
    },
    tooSlow: 'The network is too slow for this stream. A lower sample rate would help',
    frames: ({ recovered, lost }: FrameCounts): Text => `${count(recovered, 'frame')} recovered, ${lost} lost`,
    noFrames: 'No frames have been counted on this server',
    trustQuestion: (server: string): Text => `${server} has a self-signed certificate. Trust it from now on?`,
  },

  trouble,

  failover,

  network,

  parts,

  move: {
    outOfReach: (frequencyHz: number): Text => phrase`${frequency(frequencyHz)} is out of reach`,
    modeMissing: (mode: Text): Text => phrase`This server has no ${mode}`,
    covers: (lowHz: number, highHz: number): Text => phrase`Here: ${range(lowHz, highHz)}`,
    disturbs: (listeners: number): Text => `This may move ${count(listeners, 'other listener')}`,
    switchQuestion: (profile: string): Text => `Switch to ${profile}?`,
    recentreQuestion: 'Move the receiver?',
    switching: 'Switching',
    delayed: (delayMs: number): Text => `Switching in ${duration(delayMs)}, as the server requires`,
    byOther: 'Someone else moved the receiver',
    deviceChanged: 'The server changed its receiver',
    refused: {
      locked: "That profile is locked. It needs the operator's key",
      ignored: 'The server did not switch',
      noControl: "The server's remote control cannot be used. Check its address",
    },
  },

  hardware: {
    controls: hardwareControls,
    none: 'This server offers no controls',
    sampleRate: (rateHz: number): Text =>
      rateHz < 1e6
        ? both(`${rateHz / 1e3} kS/s`, `${rateHz / 1e3} kilosamples`)
        : both(`${rateHz / 1e6} MS/s`, `${rateHz / 1e6} megasamples`),
    partsPerMillion: (ppm: number): Text => both(`${ppm} ppm`, `${signed(ppm)} parts per million`),
    biasQuestion: 'This puts power on the antenna cable. Switch it on?',
    rateQuestion: 'This interrupts the other listeners. Change the rate?',
    noAntenna: 'This server does not say where its antenna is',
    position: ({ latitudeDeg, longitudeDeg, altitudeM }: NonNullable<Antenna['position']>): Text =>
      `${degrees(latitudeDeg, 'north', 'south')}, ${degrees(longitudeDeg, 'east', 'west')}, ${signed(Math.round(altitudeM))} metres up`,
    direction: ({ azimuthDeg, elevationDeg }: NonNullable<Antenna['direction']>): Text =>
      `Bearing ${Math.round(azimuthDeg)} degrees, elevation ${signed(Math.round(elevationDeg))}`,
  },

  pages: {
    answerHint: 'Press tune for yes',
    cancelled: 'Cancelled',
    current: 'current',
    entryTitle: both('Frequency', 'Enter frequency'),
    entryHint: 'Turn to a digit and press',
    key: (key: Key): Text => (key === '.' ? both('.', 'point') : key),
    typed: (digits: string): Text =>
      both(digits, digits === '' ? 'empty' : [...digits].join(' ').replace('.', 'point')),
    nameHint: 'Turn to a letter and press',
    nameKey(key: string, isPhonetic: boolean): Text {
      if (key === 'done') return both('save', 'Save the name');
      return key.length > 1 ? key : both(key === ' ' ? 'space' : key, spell(key, isPhonetic));
    },
    named: (name: string): Text => both(name, name.trim() === '' ? 'empty' : name),
    nameFull: 'The name is as long as it can be',
    notAFrequency: 'That is not a frequency',
  },

  menu: {
    title: 'Menu',
    bookmarks: 'Bookmarks',
    profiles: 'Profiles',
    bands: 'Bands',
    servers: 'Servers',
    hardware: both('Receiver', 'Receiver controls'),
    antenna: 'Antenna',
    frames: 'Lost frames',
    mode: 'Mode',
    filter: 'Filter',
    squelch: 'Squelch',
    step: 'Step',
    volume: 'Volume',
    mute: 'Mute',
    lock: 'Lock',
    signal: 'Signal',
    information: 'Information',
    sayEverything: 'Say everything',
    spellName: both('Spell name', 'Spell station name'),
    lastMessage: 'Last message',
    describe: both('Describe', 'Describe the controls'),
    voice: 'Voice',
    detail: 'Detail',
    details: {
      silent: 'silent',
      beeps: 'beeps only',
      onRequest: 'on request',
      brief: 'brief',
      full: 'full',
    },
    speechOff: 'Speech off. To get it back, keep any knob or button down for 3 seconds',
    speechOn: 'Speech on',
    rate: 'Speed',
    voiceVolume: 'Voice volume',
    beepVolume: 'Beep volume',
    stationUnderVoice: both('Under voice', 'Station level under the voice'),
    sayFrequency: both('Say frequency', 'Say frequency after tuning'),
    phonetic: both('Phonetic', 'Phonetic spelling'),
    morse: both('Morse', 'Morse instead of speech'),
    morseRate: 'Morse speed',
    morseOn: 'Morse on. For speech, keep any knob or button down for 3 seconds',
    settings: 'Settings',
    cwPitch: 'CW pitch',
    acceleration: both('Fast tuning', 'Faster tuning when spun'),
    largePrint: 'Large print',
    menuTimeOut: 'Menu time-out',
  },

  describe: {
    introduction: 'Work any control to hear what it does. Hold tune to finish',
    controls,
    turn: (action: Text): Text => phrase`Turn: ${action}`,
    press: (action: Text): Text => phrase`Press: ${action}`,
    hold: (action: Text): Text => phrase`Hold: ${action}`,
    keypad: (key: Text): Text => phrase`Keypad, ${key}. Type a frequency, then enter`,
    finish: 'Hold it now to finish',
    unassigned: 'Not assigned',
    actions: {
      tune: 'tune',
      volume: 'volume',
      filter: 'filter width',
      squelch: 'squelch',
      next_step: 'next step size',
      next_mode: 'next mode',
      next_bookmark: 'next bookmark',
      menu: 'menu',
      mute: 'mute',
      lock: 'lock or unlock',
      say: 'hush, or say frequency and signal',
      repeat: 'hush, or repeat',
      say_frequency: 'say frequency',
      say_signal: 'say signal',
      say_everything: 'say everything',
      bands: 'list of bands',
      bookmarks: 'list of bookmarks',
      servers: 'list of servers',
      describe: 'describe the controls',
      seek: 'next signal',
      tour: 'tour of the band',
      scan: 'scan the span',
      sweep: 'play a sweep of the span',
      audible_meter: 'audible meter on or off',
      ...soundActions,
      memories: 'list of memories',
      store: 'store this station',
      on_now: 'what is on now',
      swap_vfo: 'swap VFO A and B',
      copy_vfo: 'copy to the other VFO',
      sleep_timer: 'sleep timer',
      standby: 'standby',
      say_time: 'say the time',
      ...tapeActions,
      decoder: 'choose a decoder',
      review_text: 'review the text',
      say_station_text: "say the station's name and text",
    },
  },

  files,

  plugins,

  configuration,
};
