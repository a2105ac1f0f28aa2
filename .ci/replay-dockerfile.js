// Follows the Dockerfile without Docker: each stage is a folder, given only the files that the Dockerfile copies.
// The result then runs as the image's user, from a read-only folder, with the image's environment. Needs root.
// It cannot show that the base images work. The port is changed to a free one, on loopback.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'image-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
const linesOf = (file) =>
  fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .filter((line) => /^[^#\s]/.test(line));
const ignored = linesOf('.dockerignore');
const isSent = (file) =>
  !ignored.some((pattern) => (pattern.startsWith('**/') ? path.basename(file) === pattern.slice(3) : path.normalize(file) === pattern));

function copy(stage, stages, words) {
  const flags = Object.fromEntries(words.filter((word) => word.startsWith('--')).map((word) => word.slice(2).split('=')));
  const sources = words.filter((word) => !word.startsWith('--'));
  const target = path.join(stage.root, path.resolve(stage.workdir, sources.pop()));
  for (const source of sources.map((name) => (flags.from ? path.join(stages[flags.from].root, name) : name))) {
    assert(flags.from || isSent(source), `.dockerignore leaves out ${source}`);
    const destination = fs.statSync(source).isDirectory() ? target : path.join(target, path.basename(source));
    fs.cpSync(source, destination, { recursive: true, filter: (file) => Boolean(flags.from) || isSent(file) });
  }
  if (flags.chown) execFileSync('chown', ['-R', flags.chown, target]);
}

function build() {
  const stages = {};
  let stage;
  for (const [instruction, ...words] of linesOf('Dockerfile').map((line) => line.split(' '))) {
    const list = () => JSON.parse(words.join(' ').replace(/^[^[]*/, ''));
    const steps = {
      FROM: () =>
        (stage = stages[words[2] ?? 'final'] = { root: path.join(scratch, words[2] ?? 'final'), workdir: '/', env: {}, volumes: [] }),
      WORKDIR: () => fs.mkdirSync(path.join(stage.root, (stage.workdir = words[0])), { recursive: true }),
      COPY: () => copy(stage, stages, words),
      RUN: () => execFileSync('sh', ['-c', words.join(' ')], { cwd: path.join(stage.root, stage.workdir), stdio: 'inherit' }),
      ENV: () => Object.assign(stage.env, Object.fromEntries(words.map((word) => word.split('=')))),
      USER: () => (stage.user = Number(words[0])),
      VOLUME: () => stage.volumes.push(words[0]),
      EXPOSE: () => (stage.port = words[0]),
      HEALTHCHECK: () => (stage.health = list()),
      ENTRYPOINT: () => (stage.entrypoint = list()),
    };
    assert(instruction in steps, `Teach this script ${instruction}.`);
    steps[instruction]();
  }
  return stage;
}

async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  probe.close();
  return port;
}

async function until(what, condition) {
  for (let tries = 0; !(await condition()); tries++) {
    assert(tries < 120, `Gave up waiting until ${what}.`);
    await sleep(500);
  }
}

const image = build();
assert(image.user > 0, 'The image must not run as root.');
const folder = path.join(image.root, image.workdir);
execFileSync('chmod', ['a+rx', scratch]);
execFileSync('chmod', ['-R', 'a+rX,a-w', folder]);
const port = await freePort();
const address = `http://127.0.0.1:${port}`;
const adapt = (value) => (image.volumes.includes(value) ? path.join(image.root, value) : value.replace(image.port, port));
const env = {
  PATH: process.env.PATH,
  HOME: folder,
  ...Object.fromEntries(Object.entries(image.env).map(([name, value]) => [name, adapt(value)])),
};
const inImage = { cwd: folder, env, uid: image.user, gid: image.user, encoding: 'utf8' };
const run = ([command, ...args]) => spawnSync(command, args.map(adapt), { ...inImage, timeout: 60_000 });

assert.match(run(image.entrypoint).stderr, /will not listen/, 'With no key, the image must refuse to start.');
assert.equal(run(image.health).status, 1, 'The health command must fail while nothing listens.');
const [, key, setting, hash] = /^ {2}(\S+)\n.*\n {2}(\w+)=(\w+)$/m.exec(run([...image.entrypoint, 'new-key', 'admin']).stdout);

const service = spawn(image.entrypoint[0], image.entrypoint.slice(1), {
  ...inImage,
  env: { ...env, [setting]: hash, ASPNETCORE_URLS: address },
  stdio: 'inherit',
});
try {
  await until('the health command passes', () => run(image.health).status === 0);
  const call = (route, init) => fetch(address + route, { ...init, headers: { 'X-Api-Key': key } });
  const accepted = await call('/api/v1/runs', { method: 'POST', body: await (await call('/samples/school.json')).text() });
  const result = `${accepted.headers.get('location')}/result`;
  await until('the run has a result', async () => (await call(result)).ok);
  assert.equal((await (await call(result)).json()).summary.placed, 701);
  assert.equal((await fetch(address + result)).status, 401);
  const groups = await call('/api/v1/matchings', { method: 'POST', body: await (await call('/samples/study-groups.json')).text() });
  assert.equal((await groups.json()).optimality.proved, true);
  assert.match(await (await fetch(address)).text(), /js\/main\.js/);
  assert(fs.existsSync(path.join(image.root, image.volumes[0], 'runs.db')));
} finally {
  service.kill('SIGTERM');
}
assert.deepEqual(await once(service, 'exit'), [0, null]);
console.log('The Dockerfile was replayed: its output is healthy and solved a match.');
