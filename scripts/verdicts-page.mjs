import { BUNDLED } from '../dist/src/campaign/bundled.js';
import { grouped } from '../dist/src/errors/grouped.js';
import { faultsText } from '../dist/src/report/result-text.js';

const HEAD = `# Verdicts

Written by \`npm run proofs\` from the sweeps in \`models/*/proofs.ts\`. Each row covers every connected topology of 2 up to so
many nodes, with every placement of the scenario's roles and every assignment of the attributes that it ranges over,
unless it names one topology. A violated property has the number of cases that violate it, and the fewest nodes among them. Every other property that
the scenario and variant check is proved within the row's bounds; \`meshcheck list NAME\` and the protocol's page say what
each means. A proof is *idle* if the property's premise never held. Times are in milliseconds;
where there are several, the case decides which.
`;

function row({ entry, result: { variant, bounds, properties, stats, uncovered } }) {
  const timings = bounds.timings ?? [bounds];
  const either = (texts) => [...new Set(texts)].join(' or ');
  const windows = timings.map(({ faultWindow: window }) =>
    window ? `${window.from}–${window.until ?? 'end'}` : 'any time',
  );
  const switches = Object.entries(entry.set ?? {}).map(([name, value]) => `, ${name}=${value}`);
  const having = (verdict) => properties.filter((property) => property.verdict === verdict);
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
  const cases =
    stats.cases === undefined
      ? bounds.topology
      : stats.decided === stats.cases
        ? `all ${grouped(stats.cases)}`
        : `${grouped(stats.decided)} of ${grouped(stats.cases)}`;
  return [
    `${variant}${switches.join('')}`,
    bounds.scenario,
    `${faultsText(bounds).replace('no faults', 'none')}${timings.some(({ faultWindow }) => faultWindow) ? ` in ${either(windows)}` : ''}${bounds.order === 'fifo' ? '' : ', unordered'}`,
    either(timings.map(({ horizon }) => horizon ?? 'none')),
    bounds.nodes,
    cases,
    `${proved}${idle.length > 0 ? ` (idle: ${idle.map(({ name }) => `\`${name}\``).join(', ')})` : ''}`,
    failures.join(', '),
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
    'Proved',
    'Violated: cases (nodes)',
  ];
  const table = [header, header.map(() => '---'), ...outcomes.map(row)].map((cells) => `| ${cells.join(' | ')} |`);
  const scenarios = new Map();
  for (const { bounds } of outcomes.map(({ result }) => result)) {
    for (const text of bounds.assumes)
      scenarios.set(text, (scenarios.get(text) ?? new Set()).add(`\`${bounds.scenario}\``));
  }
  const assumed = [...scenarios].map(([text, names]) => `- ${[...names].join(', ')}: ${text}`);
  return [...table, ...(assumed.length > 0 ? ['', 'Assumed:', '', ...assumed] : [])].join('\n');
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
