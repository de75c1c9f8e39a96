// For each bundled protocol, on one fixed case: what a state costs, and what each reduction saves. Prints the rows of
// the two tables in docs/performance.md.
import { fileURLToPath } from 'node:url';
import { BUNDLED } from '../dist/src/campaign/bundled.js';
import { fail, grouped, medians, timed } from './timed.mjs';

const SEARCH = fileURLToPath(new URL('protocol-search.mjs', import.meta.url));
const REDUCTIONS = ['silentSteps', 'stale', 'partialOrder', 'farTimers', 'instants'];

/** Each is checked for all the properties of its scenario but liveness. */
const CASES = {
  flood: { topology: 'grid:3x3' },
  aodv: { topology: 'grid:2x3', faults: { loss: 1 } },
  hqmr: { scenario: 'impr', topology: 'links:0-1,0-2,0-3,1-3,2-3', faults: { loss: 1 } },
  'ia-aodv': { topology: 'grid:2x3', faults: { loss: 2 } },
  'local-repair': { faults: { loss: 1, degrade: 1 } },
  'm-cbrp': { scenario: 'local', topology: 'grid:2x4', faults: { loss: 3 } },
  'rca-hrp': { scenario: 'changing-route', topology: 'grid:2x3', faults: { loss: 2 } },
};

function search(options) {
  const { output } = timed([process.execPath, SEARCH, JSON.stringify(options)]);
  return output
    ? JSON.parse(output)
    : fail(`The search failed. To see why: node ${SEARCH} '${JSON.stringify(options)}'`);
}

const results = BUNDLED.map((name) => {
  if (!CASES[name]) fail(`bench/protocols.mjs has no case for ${name}.`);
  const options = { protocol: name === 'flood' ? name : `${name}@repaired`, ...CASES[name] };
  const [plain, reduced] = medians(
    () => search({ ...options, reduce: false }),
    () => search({ ...options, reduce: true, reductions: REDUCTIONS }),
  );
  if ([reduced, ...reduced.alone].some(({ verdicts }) => verdicts !== plain.verdicts))
    fail(`A reduction changes a verdict of ${name}.`);
  return { name, plain, reduced };
});

function table(heads, cellsOf) {
  const rows = results.map((result) => [`\`${result.name}\``, ...cellsOf(result)]);
  for (const cells of [heads, heads.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}

const share = ({ modelShare }) => `${Math.round(100 * modelShare)}%`;
const gain = (before, after) => (before / after).toFixed(before / after < 10 ? 2 : 0);

table(['No reduction', 'States', 'States a second', 'Bytes a state: store', 'Process', 'In XState'], ({ plain }) => [
  grouped(plain.states),
  grouped(Number((plain.states / plain.cpu).toPrecision(2))),
  grouped(plain.storeBytes / plain.states),
  grouped(plain.grownBytes / plain.states),
  share(plain),
]);
console.log();
table(
  [
    'Gain in states',
    'Silent steps',
    'Stale messages',
    'Partial order',
    'Far timers',
    'Instants',
    'All five',
    'Their gain in time',
    'In XState',
  ],
  ({ plain, reduced }) => [
    ...[...reduced.alone, reduced].map(({ states }) => gain(plain.states, states)),
    gain(plain.cpu, reduced.cpu),
    share(reduced),
  ],
);
