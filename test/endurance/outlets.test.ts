// A server whose every text is hostile, visited with marked secrets. Each outlet is then searched for both.
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter } from 'node:path';
import { expect, it } from 'vitest';
import { WebSocketServer } from 'ws';
import { present } from '../../firmware/screen/present.ts';
import { Skyline } from '../../firmware/screen/skyline.ts';
import { Dice } from '../fuzz/dice.ts';
import { workPanel } from '../fuzz/whole-radio.ts';
import { benchRadio } from '../support/bench-radio.ts';
import { userOf } from '../support/detent.ts';

const [PASSWORD, KEY] = ['pw-secret', 'key-secret'];
const SECRET = new RegExp(`secret|${btoa(`ann:${PASSWORD}`)}`);
const addressAt = (host) => `http://ann:${PASSWORD}@${host}/#key=${KEY}`;

const hostile = (mark) =>
  `=${mark}()\x1b]0;x\x07\x1b[2J\x9b1m\u202e\x01<b>&lt;img src=x&gt;[[a]]\r\n../../$(touch run)`;
const OBEYED = /[^\P{Cc}\t\n]|\p{Bidi_Control}|\\u00[01]|<(b|img)\b/u;

const GREETING = [
  { type: 'receiver_details', value: { receiver_name: hostile('NAME') } },
  { type: 'config', value: { center_freq: 7e6, samp_rate: 1e5, start_mod: 'am', sdr_id: '../a', profile_id: 'b' } },
  { type: 'modes', value: [{ modulation: 'am', name: hostile('MODE'), type: 'analog' }] },
  { type: 'profiles', value: [{ id: '../a|b', name: hostile('PROFILE') }] },
  { type: 'bookmarks', value: [{ name: hostile('BOOKMARK'), frequency: 7e6, modulation: 'am' }] },
  { type: 'chat_message', name: hostile('SENDER'), text: hostile('CHAT') },
];

async function hostileServer({ onTestFinished }) {
  const server = createServer((_, response) => response.writeHead(404).end());
  const logins = [];
  const sockets = new WebSocketServer({ server }).on('connection', (socket, request) => {
    logins.push(request.headers.authorization);
    for (const message of GREETING) socket.send(JSON.stringify(message));
    const timer = setInterval(() => socket.send(Buffer.alloc(601, '33bb', 'hex').fill(2, 0, 1)), 100);
    socket.on('close', () => clearInterval(timer)).on('error', () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    for (const socket of sockets.clients) socket.terminate();
    server.close();
  });
  return { address: addressAt(`127.0.0.1:${server.address().port}`), logins };
}

it('lets no secret and nothing that would be obeyed out of any command', async (context) => {
  const { address, logins } = await hostileServer(context);
  const { path, detent } = userOf(context);
  // It stands in for the synthesiser, and keeps what that is given.
  mkdirSync(path('bin'));
  writeFileSync(path('bin', 'espeak-ng'), `#!/bin/sh\ncat >> ${path('speech.txt')}\n`, { mode: 0o755 });
  writeFileSync(path('config.toml'), '[bindings.seek]\npress = "record"\n[controls]\ndriver = "none"\n');
  const steps = [
    'wait connected',
    'press seek',
    'hold say',
    'wait 3s',
    'hold memory',
    'wait 1s',
    'press seek',
    'wait 1s',
  ];
  writeFileSync(path('script'), steps.join('\n'));
  const environment = { PATH: path('bin') + delimiter + process.env.PATH };
  const outlets = {};
  const run = async (name, ...words) => {
    const { stdout, stderr } = await detent(
      [...words, '--state-dir', 'state', '--config', 'config.toml', '--log-level', 'debug'],
      environment,
    );
    outlets[name] = stdout + stderr;
  };

  await run('log', 'sim', '--server', address, '--script', 'script', '--events', 'events.jsonl');
  await run('listen', 'listen', address, '--seconds', '0.2', '--wav', 'out.wav');
  await run('added', 'servers', 'add', address);
  await run('servers', 'servers', 'list');
  await run('servers as JSON', 'servers', 'list', '--json');
  await run('doctor', 'doctor', '--server', address, '--voice', 'off');
  await run('memories', 'memories', 'list');
  await run('memories as JSON', 'memories', 'list', '--json');
  for (const format of ['json', 'openwebrx', 'gqrx', 'chirp'])
    await run(format, 'memories', 'export', '--format', format);
  await run('no command', address);
  await run('no such option', 'listen', address, `--key=${KEY}`);
  await run('one too many', 'servers', 'list', address);
  await run('no file', 'demod', address, '--mode', 'am', '--wav', 'out.wav');
  await run('no scheme', 'listen', address.replace('http:', ''));
  await run('hostile path', 'memories', 'import', '\x1b[2J\u202emissing.csv');
  outlets.events = readFileSync(path('events.jsonl'), 'utf8');
  outlets.speech = readFileSync(path('speech.txt'), 'utf8');
  const recordings = readdirSync(path('state', 'recordings'));

  expect(new Set(logins)).toEqual(new Set([`Basic ${btoa(`ann:${PASSWORD}`)}`]));
  for (const name of ['log', 'events', 'speech', 'listen']) expect(outlets[name], name).toContain('CHAT');
  for (const name of ['speech', 'memories', 'json', 'openwebrx', 'gqrx', 'chirp'])
    expect(outlets[name], name).toContain('BOOKMARK');
  expect(outlets.servers).toContain('127.0.0.1');
  expect(outlets.doctor).toMatch(/Server: fine.*NAME/);
  for (const [name, text] of Object.entries(outlets)) {
    expect.soft(text, name).not.toMatch(SECRET);
    expect.soft(text, name).not.toMatch(OBEYED);
  }
  expect(outlets.speech).not.toMatch(/[<[]/);
  expect(outlets.chirp + outlets.gqrx).not.toMatch(/[,;] *"?=/);
  expect(recordings).toEqual([expect.stringMatching(/^[\d_-]+Z_7000000Hz_am\.wav$/)]);
  expect(readFileSync(path('state', 'recordings', recordings[0]), 'latin1')).not.toMatch(/secret|NAME|BOOKMARK/);
  expect(readdirSync(path())).not.toContain('run');
});

it('keeps them off the screen and out of speech, wherever the panel leads and whatever is typed', async () => {
  const address = addressAt('radio.test');
  const bench = await benchRadio({ address, server: { name: hostile('NAME'), key: KEY } });
  const dice = new Dice('outlets');
  const views = new Set();
  for (let step = 0; step < 3000; step++) {
    workPanel(bench, dice);
    views.add(JSON.stringify(present(bench.state, new Skyline())));
  }
  for (const start of ['//', 'http:/', 'http//', 'htp://', 'file://', 'sdra://', 'sdrangel-udp://']) {
    bench.send({ type: 'address', text: address.replace('http://', start) });
  }
  const all = [...views, ...bench.phrases].join('\n');
  expect(all).toContain('NAME');
  expect(all).not.toMatch(SECRET);
  expect(all).not.toMatch(OBEYED);
});
