// Whether the random search finds each recorded finding by itself: with the variant, switches, scenario, order and
// fault budgets of its trace, but no topology. Run after `npm run build`:
//   node bench/random-findings.mjs [protocol or finding...] [--seeds 10] [--first-seed 1] [--runs 10000]
// --log FILE keeps each result, and goes on from those that the file has. --commands only prints the commands.
// --repaired is the control: with the finding's own repair, nothing should be taken for it.
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { BUNDLED, loadBundled } from '../dist/src/campaign/bundled.js';
import { resolveSetup } from '../dist/src/campaign/setup.js';
import { Network } from '../dist/src/network/network.js';
import { randomSearch } from '../dist/src/random/random-search.js';
import { readTrace } from '../dist/src/trace/trace-file.js';
import { CAUSES } from './finding-causes.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: 'string', default: '10' },
    'first-seed': { type: 'string', default: '1' },
    runs: { type: 'string', default: '10000' },
    log: { type: 'string' },
    commands: { type: 'boolean' },
    repaired: { type: 'boolean' },
  },
});
const [seedCount, firstSeed, runs] = [values.seeds, values['first-seed'], values.runs].map(Number);
if (![seedCount, firstSeed, runs].every((number) => Number.isSafeInteger(number) && number > 0)) {
  refuse('--seeds, --first-seed and --runs take whole numbers above 0.');
}

function refuse(cause) {
  console.error(cause);
  process.exit(2);
}

/** The options of `check`, with only the switches and horizon that differ from the variant's and the scenario's. */
async function optionsOf(protocol, finding) {
  const { variant, case: instance } = await readTrace(finding.trace);
  const { scenario, order, faults } = instance;
  const usual = resolveSetup(protocol, { variant, scenario }).template.switches;
  const switches = { ...instance.switches, ...CAUSES[finding.name]?.set, ...(values.repaired && finding.repair) };
  const set = Object.fromEntries(Object.entries(switches).filter(([name, value]) => value !== usual[name]));
  const { horizon } = new Network(protocol, { ...instance, horizon: undefined });
  const ownHorizon = instance.horizon === horizon ? undefined : instance.horizon;
  return { variant, scenario, set, order, faults, horizon: ownHorizon, properties: [finding.property] };
}

function commandOf(protocol, { variant, scenario, set, order, faults, horizon, properties }) {
  const pairs = (values) => Object.entries(values).map(([name, value]) => `${name}=${value}`);
  return [
    `meshcheck check ${protocol.name}@${variant} --mode random --scenario ${scenario} --order ${order}`,
    ...pairs(set).map((pair) => `--set ${pair}`),
    `--faults ${pairs(faults).join() || 'none'}`,
    ...(horizon === undefined ? [] : [`--horizon ${horizon}`]),
    `--property ${properties[0]} --runs ${runs}`,
  ].join(' ');
}

const logged = values.log && existsSync(values.log) ? readFileSync(values.log, 'utf8').split('\n').filter(Boolean) : [];
const known = new Map(logged.map((line) => JSON.parse(line)));

/** The first run that shows the finding, or null. The search replays that run on the plain semantics. */
async function firstHit(protocol, finding, options, seed) {
  const key = `${finding.name}: ${commandOf(protocol, options)} --seed ${seed}`;
  if (known.has(key)) return known.get(key);
  const search = { seed, runs, shrink: false, counts: CAUSES[finding.name]?.shows };
  const { decisions, stats } = await randomSearch(resolveSetup(protocol, options), search);
  const hit = decisions[0].verdict === 'violated' ? stats.runs : null;
  if (values.log) appendFileSync(values.log, `${JSON.stringify([key, hit])}\n`);
  return hit;
}

const protocols = await Promise.all(BUNDLED.map(loadBundled));
const all = protocols.flatMap((protocol) => (protocol.findings ?? []).map((finding) => ({ protocol, finding })));
const isNamed = ({ protocol, finding }, name) => name === protocol.name || name === finding.name;
for (const name of positionals) {
  if (!all.some((entry) => isNamed(entry, name))) refuse(`"${name}" is neither a finding nor a protocol that has one.`);
}
const chosen = all
  .filter((entry) => positionals.length === 0 || positionals.some((name) => isNamed(entry, name)))
  .filter(({ finding }) => !values.repaired || Object.keys(finding.repair).length > 0);

if (!values.commands) console.log(`The first run that shows the finding, for each seed; - if none of ${runs} does`);
const rows = [];
for (const { protocol, finding } of chosen) {
  const options = await optionsOf(protocol, finding);
  if (values.commands) {
    console.log(`${finding.name}: ${commandOf(protocol, options)}`);
    continue;
  }
  const found = [];
  for (let seed = firstSeed; seed < firstSeed + seedCount; seed++) {
    found.push(await firstHit(protocol, finding, options, seed));
  }
  const hits = found.filter((run) => run !== null);
  rows.push({ name: finding.name, hits, met: values.repaired ? hits.length === 0 : hits.length >= 0.9 * seedCount });
  const title = `${protocol.name} ${finding.name}`.padEnd(44);
  console.log(`${title}${hits.length} of ${seedCount} ${found.map((run) => String(run ?? '-').padStart(6)).join('')}`);
}

if (!values.commands) {
  const hits = rows.flatMap((row) => row.hits).sort((a, b) => a - b);
  const unmet = rows.filter(({ met }) => !met).map(({ name }) => name);
  const goal = values.repaired ? 'are gone with their repair' : 'are found for at least 9 seeds in 10';
  console.log(
    `${rows.length - unmet.length} of ${rows.length} findings ${goal}${unmet.length > 0 ? `; not ${unmet.join(', ')}` : ''}.`,
  );
  const spread =
    hits.length > 0 ? `, after ${hits[hits.length >> 1]} runs in the median and ${hits.at(-1)} at worst` : '';
  const { user, system } = process.cpuUsage();
  console.log(
    `${hits.length} of ${rows.length * seedCount} searches hit${spread}. ${Math.round((user + system) / 1e6)} s of CPU.`,
  );
  if (unmet.length > 0) process.exitCode = 1;
}
