import type { Command } from 'commander';
import { unknownName } from '../errors/unknown-name.js';
import {
  type CaseFlags,
  countFlag,
  type OutputFlags,
  rolesOf,
  type SearchFlags,
  type SetupFlags,
  searchOptions,
  setupOptions,
  wholeNumber,
  withCaseFlags,
  withExample,
  withOutputFlags,
  withSearchFlags,
  withSetupFlags,
} from './flags.js';
import { leanStart } from './lean-start.js';
import { attended } from './terminal.js';

interface Flags extends SetupFlags, SearchFlags, OutputFlags, CaseFlags {
  readonly mode?: 'exhaustive' | 'random';
  readonly runs?: number;
  readonly seed?: number;
  readonly maxSteps?: number;
}

const MODES = ['exhaustive', 'random'];

export function addCheck(program: Command): void {
  const command = program
    .command('check')
    .description('check a protocol on one topology')
    .argument('<protocol>', 'name, name@variant, or a .ts or .js file');
  withCaseFlags(command)
    .option('--mode <mode>', 'exhaustive or random (default: by size); random with no topology generates them')
    .option('--runs <n>', 'random runs', countFlag)
    .option('--seed <n>', 'for random runs and geometric topologies (default: 1)', wholeNumber)
    .option('--max-steps <n>', 'cut a random run off after so many steps', countFlag);
  withOutputFlags(withSearchFlags(withSetupFlags(command)));
  withExample(
    command,
    'check ia-aodv@st-preq --property no-malfunction',
    'check flood --topology grid:2x3 --faults loss=1',
  );
  command.action(async (spec: string, flags: Flags) => {
    const { topology, mode, runs, seed, maxSteps } = flags;
    if (mode !== undefined && !MODES.includes(mode)) throw unknownName('mode', mode, MODES);
    const options = {
      ...setupOptions(flags),
      ...searchOptions(flags),
      roles: rolesOf(flags.role),
      topology,
      mode,
      runs,
      seed,
      maxSteps,
    };
    leanStart();
    const [{ check }, { loadProtocol }, { present }] = await Promise.all([
      import('../campaign/check.js'),
      import('../campaign/load-protocol.js'),
      import('./present.js'),
    ]);
    const loaded = await loadProtocol(spec);
    present(await attended((attention) => check(loaded, { ...options, ...attention })), loaded.protocol, flags);
  });
}
