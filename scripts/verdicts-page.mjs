import { BUNDLED } from '../dist/src/campaign/bundled.js';
import { grouped } from '../dist/src/errors/grouped.js';
import { faultsText } from '../dist/src/report/result-text.js';

const HEAD = `# Verdicts

Written by \`npm run proofs\` from the sweeps in \`models/*/proofs.ts\`. A row's [cases](sweeps.md#cases) are every connected
topology of 2 up to so many nodes, with every placement of the scenario's roles and every assignment of the attributes that
it ranges over, unless it names one topology. *Left* counts those that \`--vary\` or a limit kept from being decided, and the
row says nothing of them.

*Proved* names the properties that hold in every case decided, or counts them if the row checks all those of its scenario;
\`meshcheck list NAME\` says what each means. A proof is *idle* if the property's premise never held. A violated property has
the number of cases that violate it, and the fewest nodes among them. Horizons and fault windows are in milliseconds; where
there are several, the case decides which. Minutes are elapsed time on [the benchmarks' machine](performance.md), given
beyond four nodes.

Five nodes without faults take as long as they need. One fault, six nodes and IA-AODV's unequal links have limits of their
own, cut down to what is left of 20 minutes a protocol, or to 20 seconds. All the sweeps take about two hours, and resume
where they stopped. \`npm run proofs -- hqmr --only PATTERN\` runs those of one protocol whose names match. \`--further\` gives more
time to each sweep that ended at its limit, and its minutes add up.
`;

const isDeep = ({ entry }) => entry.nodes > 4;

export function deepSeconds(outcomes) {
  return outcomes.filter(isDeep).reduce((sum, { seconds }) => sum + seconds, 0);
}

const minutes = (seconds) => (seconds / 60).toFixed(1);

function timeLines(outcomes) {
  const first = outcomes.filter(({ entry }) => entry.nodes === 5 && entry.maxSeconds === undefined);
  if (first.length === 0) return [];
  const [needed, all] = [first, outcomes].map(deepSeconds).map(minutes);
  return ['', `Five nodes without faults took ${needed} minutes, and all the sweeps beyond four nodes ${all}.`];
}

function row({ entry, seconds, allCases, result: { variant, bounds, properties, stats, uncovered, effort } }) {
  const timings = bounds.timings ?? [bounds];
  const either = (texts) => [...new Set(texts)].join(' or ');
  const windows = timings.map(({ faultWindow: window }) =>
    window ? `${window.from}–${window.until ?? 'end'}` : 'any time',
  );
  const switches = Object.entries(entry.set ?? {}).map(([name, value]) => `, ${name}=${value}`);
  // Among the cases decided, a property that none violates is proved.
  const verdictOf = ({ verdict, kind, cases }) =>
    verdict === 'inconclusive' && kind !== 'sometimes' && cases && stats.decided > 0 ? 'proved' : verdict;
  const having = (verdict) => properties.filter((property) => verdictOf(property) === verdict);
  const idle = having('proved').filter(({ name }) => uncovered.premises.includes(name));
  const proved = entry.properties
    ? having('proved')
        .map(({ name }) => `\`${name}\``)
        .join(', ')
    : having('proved').length;
  const failures = [
    ...having('violated').map(({ name, cases, counterexample }) =>
      counterexample
        ? `\`${name}\` ${grouped(cases?.violated ?? 1)} (${counterexample.case.topology.nodes.length})`
        : `\`${name}\` never met`,
    ),
    ...having('inconclusive').map(({ name }) => `\`${name}\` inconclusive`),
  ];
  const swept = stats.cases !== undefined;
  const unfinished = stats.bySize?.find(({ cases, decided }) => decided < cases);
  const varied = entry.vary === undefined ? '' : `, \`--vary ${entry.vary}\``;
  const stopped = unfinished ? ` (it stopped among those of ${unfinished.nodes} nodes)` : '';
  return [
    `${variant}${switches.join('')}`,
    bounds.scenario,
    `${faultsText(bounds).replace('no faults', 'none')}${timings.some(({ faultWindow }) => faultWindow) ? ` in ${either(windows)}` : ''}${bounds.order === 'fifo' ? '' : ', unordered'}`,
    either(timings.map(({ horizon }) => horizon ?? 'none')),
    `${bounds.nodes}${varied}`,
    swept ? `${grouped(stats.decided)}${stopped}` : bounds.topology,
    swept ? grouped(allCases - stats.decided) : '',
    `${proved}${idle.length > 0 ? ` (idle: ${idle.map(({ name }) => `\`${name}\``).join(', ')})` : ''}`,
    failures.join(', '),
    isDeep({ entry }) ? `${minutes(seconds)} (${effort.workers})` : '',
  ];
}

export function verdictsSection(outcomes) {
  const header = [
    'Variant',
    'Scenario',
    'Faults',
    'Horizon',
    'Nodes',
    'Cases decided',
    'Left',
    'Proved',
    'Violated: cases (nodes)',
    'Minutes (threads)',
  ];
  const table = [header, header.map(() => '---'), ...outcomes.map(row)].map((cells) => `| ${cells.join(' | ')} |`);
  const scenarios = new Map();
  for (const { bounds } of outcomes.map(({ result }) => result)) {
    for (const text of bounds.assumes)
      scenarios.set(text, (scenarios.get(text) ?? new Set()).add(`\`${bounds.scenario}\``));
  }
  const assumed = [...scenarios].map(([text, names]) => `- ${[...names].join(', ')}: ${text}`);
  return [...table, ...timeLines(outcomes), ...(assumed.length > 0 ? ['', 'Assumed:', '', ...assumed] : [])].join('\n');
}

/** The page with one protocol's section replaced. */
export function verdictsPage(old, name, section) {
  const sections = new Map(
    old
      .split(/^## /m)
      .slice(1)
      .map((text) => [text.split('\n', 1)[0], text.slice(text.indexOf('\n')).trim()]),
  );
  sections.set(name, section);
  return [
    HEAD,
    ...BUNDLED.filter((known) => sections.has(known)).map((known) => `## ${known}\n\n${sections.get(known)}\n`),
  ].join('\n');
}
