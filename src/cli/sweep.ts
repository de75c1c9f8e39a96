import { type Command, InvalidArgumentError, Option } from 'commander';
import { columns, counted } from '../report/text.js';
import {
  countFlag,
  type OutputFlags,
  type SearchFlags,
  type SetupFlags,
  type SweepFlags,
  searchOptions,
  setupOptions,
  wholeNumber,
  withExample,
  withOutputFlags,
  withSearchFlags,
  withSetupFlags,
  withSweepFlags,
} from './flags.js';
import { attended, print } from './terminal.js';

interface Shard {
  readonly index: number;
  readonly count: number;
}

interface Flags extends SetupFlags, SearchFlags, OutputFlags, SweepFlags {
  readonly nodes: number;
  readonly seed?: number;
  readonly list?: boolean;
  readonly shard?: Shard;
}

function shardOf(text: string): Shard {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (count === undefined) throw new InvalidArgumentError('It must be k/n, such as 1/3.');
  return { index: Number(index), count: Number(count) };
}

export function addSweep(program: Command): void {
  const command = program
    .command('sweep')
    .description('check a protocol on every connected topology of 2 to N nodes')
    .argument('<protocol>', 'name, name@variant, or a .ts or .js file')
    .requiredOption('--nodes <n>', 'the most nodes', countFlag);
  withSweepFlags(command)
    .option('--seed <n>', 'for that sample (default: 1)', wholeNumber)
    .addOption(new Option('--list', 'count the cases and run none').conflicts('junit'))
    .option('--shard <k/n>', 'run every n-th case, starting with the k-th; merge joins the reports', shardOf);
  withOutputFlags(withSearchFlags(withSetupFlags(command)));
  withExample(
    command,
    'sweep flood --nodes 5 --faults loss=1',
    'sweep ia-aodv@st-preq --nodes 4 --within network.json',
  );
  command.action(async (spec: string, flags: Flags) => {
    const [{ countCases, sweep }, { loadProtocol }, { present }, { DEFAULT_OUT, jsonText }] = await Promise.all([
      import('../campaign/sweep/sweep.js'),
      import('../campaign/load-protocol.js'),
      import('./present.js'),
      import('../report/report-file.js'),
    ]);
    const { nodes, vary, within, pieces, seed, shard, out = DEFAULT_OUT } = flags;
    const options = { ...setupOptions(flags), ...searchOptions(flags), nodes, vary, within, pieces, seed, shard, out };
    const loaded = await loadProtocol(spec);
    if (!flags.list)
      return present(
        await attended((attention) => sweep(loaded, { ...options, ...attention })),
        loaded.protocol,
        flags,
      );
    const count = await countCases(loaded, options);
    const sizes = count.stats.bySize.map((size) => [counted(size.nodes, 'node'), counted(size.cases, 'case')]);
    if (flags.json) process.stdout.write(jsonText(count));
    else print([...columns([...sizes, ['in all', counted(count.stats.cases, 'case')]]), ...count.notes]);
  });
}
