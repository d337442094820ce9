/** A transceiver behind rigctld, with no sockets and with the bad habits that Hamlib's dummy lacks. */
export class FakeRigctld {
  frequencyHz = 7_100_000;
  mode = 'LSB';
  ptt = '0';
  /** Each way. */
  latencyMs = 2;
  /** How long after its reply a command takes effect. */
  lagMs = 0;
  stepHz = 1;
  highestHz = 30e6;
  isUp = true;
  isHung = false;
  /** Every line that would change something. */
  orders = [];
  hangUp = () => {};

  constructor(habits) {
    Object.assign(this, habits);
  }

  connect = (listener) => {
    let isOpen = true;
    const later = (callback) => this.clock.after(this.latencyMs, () => isOpen && callback());
    this.hangUp = () => later(listener.ended);
    if (!this.isUp) this.hangUp();
    return {
      send: (text) =>
        later(() => {
          if (this.isHung || !this.isUp) return;
          const reply = this.answer(text.trim());
          later(() => listener.received(`${reply}\n`));
        }),
      close() {
        isOpen = false;
      },
    };
  };

  answer(line) {
    const answers = { '\\chk_vfo': '0', t: this.ptt, f: this.frequencyHz, m: `${this.mode}\n2400` };
    if (line in answers) return answers[line];
    this.orders.push(line);
    const [letter, value] = line.split(' ');
    if (value > this.highestHz) return 'RPRT -1';
    const change = letter === 'F' ? { frequencyHz: this.stepHz * Math.round(value / this.stepHz) } : { mode: value };
    this.clock.after(this.lagMs, () => Object.assign(this, change));
    return 'RPRT 0';
  }
}
