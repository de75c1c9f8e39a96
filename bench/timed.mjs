import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { grouped as groupedDigits } from '../dist/src/errors/grouped.js';

export const MESHCHECK = [process.execPath, fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url))];

/** A folder that is removed when the benchmark ends. */
export const scratch = mkdtempSync(join(tmpdir(), 'meshcheck-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function fail(message) {
  console.error(message);
  process.exit(1);
}

export function need(command, versionFlag, debianPackage) {
  if (spawnSync(command, [versionFlag]).status === 0) return;
  fail(`The benchmark needs ${command}. On Debian or Ubuntu: sudo apt-get install ${debianPackage}`);
}

/** Runs a whole process under GNU time: its output, wall and processor seconds, and peak resident megabytes. */
export function timed(command, cwd = scratch) {
  need('time', '--version', 'time');
  const figures = join(scratch, 'time.txt');
  const run = spawnSync('time', ['-o', figures, '-f', '%e %U %S %M', ...command], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (run.status > 1) fail(`${command.join(' ')} failed:\n${run.stdout}${run.stderr}`);
  const [seconds, user, system, kilobytes] = readFileSync(figures, 'utf8')
    .trim()
    .split('\n')
    .at(-1)
    .split(' ')
    .map(Number);
  return { output: run.stdout, seconds, cpu: user + system, megabytes: kilobytes / 1024 };
}

const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 3);

/** Runs the contenders in turn, several times, so that a change in the machine's load hits all. Keeps each one's median run. */
export function medians(...contenders) {
  const rounds = Array.from({ length: ROUNDS }, () => contenders.map((run) => run()));
  return contenders.map(
    (_, index) => rounds.map((round) => round[index]).sort((a, b) => a.seconds - b.seconds)[ROUNDS >> 1],
  );
}

export function figures({ seconds, cpu, megabytes }) {
  return `${seconds.toFixed(2)} s (${cpu.toFixed(2)} s of processor), ${megabytes.toFixed(0)} MB`;
}

export function grouped(number) {
  return groupedDigits(Math.round(number));
}
