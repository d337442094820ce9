import type { IqReceiver } from '../iq/receiver.ts';
import type { LinkKeeper } from '../link/link.ts';
import type { StreamConnection } from '../link/stream-connection.ts';
import type { Throughput } from '../link/throughput.ts';
import type { Antenna, ControlValues, ReceiverEvent } from '../receiver.ts';
import type { Endpoint } from './address.ts';

/** A rate to ask for straight after the next header. */
export interface RateOrder {
  readonly rateHz: number;
  /** Whether the span goes to the wished station with it. */
  readonly bringsStation: boolean;
}

/** What lasts from one connection to the next. */
export interface Visit {
  readonly endpoint: Endpoint;
  readonly link: LinkKeeper<StreamConnection>;
  readonly iq: IqReceiver;
  readonly throughput: Throughput;
  emit(event: ReceiverEvent): void;
  readonly isUnattended: boolean;
  rateOrder: RateOrder | undefined;
  /** What the user has set, and where the span was: a server that tells nothing is set from these. */
  controls: ControlValues;
  rateHz: number | undefined;
  centreHz: number | undefined;
  antenna: Antenna | undefined;
  /** Whether there has been any sign of another client. */
  hasCompany: boolean;
}
