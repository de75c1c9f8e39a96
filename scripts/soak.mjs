// The tests of the fast search against the plain semantics, on fresh seeds and with so many times their runs.
import { spawnSync } from 'node:child_process';

const env = { ...process.env, MESHCHECK_SOAK: process.argv[2] ?? '20' };
process.exitCode =
  spawnSync('vitest run test/search/agreement.test.ts test/search/lanes.test.ts', {
    env,
    stdio: 'inherit',
    shell: true,
  }).status ?? 1;
