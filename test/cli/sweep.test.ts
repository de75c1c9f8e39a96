import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith, meshcheck } from '../kit/command.js';

const SWEEP = 'sweep flood --nodes 5 --faults loss=1 --order unordered --json';
const withoutEffort = ({ effort: _effort, ...report }) => report;

let whole: Promise<object>;
const unsharded = () => (whole ??= meshcheck(`${SWEEP} --workers 2`).then((run) => withoutEffort(run.json())));

test('--list counts 480 cases for flood on 6 nodes', async () => {
  expect((await meshcheck('sweep flood --nodes 6 --list --json')).json()).toMatchObject({
    format: 1,
    stats: { cases: 480 },
  });
});

test('three shards, made in other folders and merged, equal the whole sweep', async () => {
  const shards = await Promise.all([1, 2, 3].map((index) => meshcheck(`${SWEEP} --workers 1 --shard ${index}/3`)));
  const folder = folderWith(Object.fromEntries(shards.map(({ stdout }, index) => [`${index}.json`, stdout])));
  const merged = await meshcheck('merge 2.json 0.json 1.json --json', folder);
  expect([merged.status, withoutEffort(merged.json())]).toEqual([1, await unsharded()]);
  expect(JSON.stringify(withoutEffort(merged.json()))).toBe(JSON.stringify(await unsharded()));
  expect((await meshcheck(['replay', merged.json().properties[1].trace], folder)).status).toBe(1);
});

test('a sweep that is killed resumes, keeps its finished cases, and equals the whole sweep', async () => {
  const folder = folderWith();
  const out = join(folder, 'meshcheck-out');
  const journal = () =>
    join(
      out,
      readdirSync(out).find((name) => name.endsWith('.journal')),
    );
  const finished = () => readFileSync(journal(), 'utf8').match(/\}\n/g).length;
  const killed = meshcheck(`${SWEEP} --workers 1`, folder);
  await vi.waitFor(() => expect(finished()).toBeGreaterThan(5), { timeout: 60_000, interval: 5 });
  killed.child.kill('SIGKILL');
  await killed;
  const [path, kept] = [journal(), finished()];
  writeFileSync(path, '{"index":72,"verdicts":["pro', { flag: 'a' });

  const resumed = (await meshcheck(SWEEP, folder)).json();
  expect([resumed.effort.resumed, existsSync(path)]).toEqual([kept, false]);
  expect(withoutEffort(resumed)).toEqual(await unsharded());
});

test("a sweep does not resume after a change to a file that the user's protocol imports", async () => {
  const protocol = `import { createMachine } from 'xstate';
    import { defineProtocol } from 'meshcheck';
    import { holds } from './rule.ts';
    const machine = createMachine({ context: {}, after: { 1: {} } });
    export default defineProtocol({ name: 'own', summary: '', machine, view: () => ({}), scenarios: { only: { summary: '' } },
      properties: [{ name: 'rule', kind: 'atRest', summary: '', check: () => holds }] });`;
  const folder = folderWith({ 'own.ts': protocol, 'rule.ts': 'export const holds: boolean = true;' });
  const first = (await meshcheck('sweep own.ts --nodes 3 --max-states 5 --no-reduce --json', folder)).json();
  expect(first.properties[0].cases).toEqual({ proved: 1, violated: 0, inconclusive: 4 });
  writeFileSync(join(folder, 'rule.ts'), 'export const holds: boolean = false;');
  const second = (await meshcheck('sweep own.ts --nodes 3 --no-reduce --json', folder)).json();
  expect([second.effort.resumed, second.properties[0].cases.violated]).toEqual([0, 5]);
});

test('a shard with no case claims no proof', async () => {
  const { stdout } = await meshcheck('sweep flood --nodes 2 --shard 2/2');
  expect(stdout).toContain('not checked: this shard has no case');
  expect(stdout).not.toContain('proved');
});
