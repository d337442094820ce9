/** A plugin that opens every kind of page that plugins can. */
export const chatter = {
  title: 'Chatter',
  start({ ask, busy, choose, clock, notice, number }) {
    const scale = { least: 0, most: 10, step: 1 };
    const wait = (durationMs) => new Promise((done) => clock.after(durationMs, done));
    let level = 5;
    return {
      menu: [
        { label: 'Ask', run: async () => notice((await ask('Sure?')) ? 'Yes' : 'No') },
        { label: 'Choose', run: () => choose('Colours', ['Red', 'Green']) },
        { label: 'Count', run: () => number('Count', scale, 3) },
        { label: 'Work', run: () => busy('Working', wait(4000)) },
        { label: 'Ask later', run: () => wait(2000).then(() => ask('Still there?')) },
        { label: 'Level', ...scale, get: () => level, set: (value) => (level = value) },
      ],
    };
  },
};
