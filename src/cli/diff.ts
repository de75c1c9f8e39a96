import { join } from 'node:path';
import { type Command, Option } from 'commander';
import {
  type CaseFlags,
  countFlag,
  type OutputFlags,
  rolesOf,
  type SearchFlags,
  type SetupFlags,
  type SweepFlags,
  searchOptions,
  setupOptions,
  wholeNumber,
  withCaseFlags,
  withExample,
  withOutputFlags,
  withSearchFlags,
  withSetupFlags,
  withSweepFlags,
} from './flags.js';
import { attended, print } from './terminal.js';

interface Flags extends SetupFlags, SearchFlags, OutputFlags, CaseFlags, SweepFlags {
  readonly nodes?: number;
  readonly seed?: number;
  readonly markdown?: boolean;
}

export function addDiff(program: Command): void {
  const command = program
    .command('diff')
    .description('run the same cases on two protocols: what the second broke and what it fixed; exit 1 on a regression')
    .argument('<before>', 'name, a .ts or .js file, or revision:file for its version in git; each may end in @variant')
    .argument('<after>', 'the same')
    .option('--nodes <n>', 'compare on every connected topology of 2 to N nodes, and not on one', countFlag);
  withSweepFlags(withCaseFlags(command)).option(
    '--seed <n>',
    'for that sample and geometric topologies (default: 1)',
    wholeNumber,
  );
  withOutputFlags(withSearchFlags(withSetupFlags(command))).addOption(
    new Option('--markdown', 'print Markdown for a pull request').conflicts('json'),
  );
  withExample(
    command,
    'diff local-repair@repaired local-repair@published',
    'diff main:protocol.ts protocol.ts --nodes 4 --markdown',
  );
  command.action(compare);
}

async function compare(before: string, after: string, flags: Flags): Promise<void> {
  const [{ diff, loadSides }, { diffStatus }, { diffLines }, { diffMarkdown }, junit, { writeOutput }, files] =
    await Promise.all([
      import('../campaign/diff/diff.js'),
      import('../campaign/diff/diff-result.js'),
      import('../report/diff-text.js'),
      import('../report/diff-markdown.js'),
      import('../report/junit.js'),
      import('../report/output-file.js'),
      import('../report/report-file.js'),
    ]);
  const { topology, nodes, vary, within, pieces, seed, out } = flags;
  const cases = { topology, roles: rolesOf(flags.role), nodes, vary, within, pieces, seed };
  const options = { ...setupOptions(flags), ...searchOptions(flags), ...cases };
  const sides = await loadSides(before, after);
  const result = await attended((attention) => diff(sides, { ...options, ...attention }));
  const { protocol } = sides.after;
  let tracePaths = new Map<string, string>();
  const report = (): string => files.jsonText(files.reportOf(result, tracePaths));
  try {
    tracePaths = files.saveTraces(result, out ?? files.DEFAULT_OUT);
    if (out !== undefined) writeOutput(join(out, 'diff.json'), report());
    if (flags.junit !== undefined)
      writeOutput(flags.junit, junit.junitXml([junit.diffSuite(result, protocol, tracePaths)]));
  } finally {
    if (flags.json) process.stdout.write(report());
    else if (flags.markdown) process.stdout.write(diffMarkdown(result, protocol, tracePaths));
    else print(diffLines(result, protocol, tracePaths));
  }
  process.exitCode = diffStatus(result);
}
