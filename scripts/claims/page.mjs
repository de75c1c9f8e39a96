import { grouped } from '../../dist/src/errors/grouped.js';
import { classify, RULE } from './classify.mjs';
import { RADIO_LINKS } from './settings/radio-links.mjs';

const CLASSES = ['reproduced', 'same direction', 'not reproduced', 'outside the model'];

const HEAD = `# The papers' claims, and how often the findings show

Written by \`npm run claims\` from [timed runs](measuring.md) of the models, with the settings in \`scripts/claims/settings/\`.
It takes about five minutes of one core. \`SCALE=5 npm run claims\` makes five times the runs.
Intervals are at 95 %, and every variant runs on the same seeds.

There is no radio and no MAC layer: nothing collides or waits in a queue, and all nodes keep the same time. The papers' diagrams were not
available, so IA-AODV's test bed and part of local repair's Fig. 1 are rebuilt from the text, and random topologies are drawn
again. No setting was fitted to a paper's number. Where a paper gives no link metrics, *radio links* have
${RADIO_LINKS}.

${RULE}`;

const FINDINGS = `## How often the findings show

Each protocol has one everyday setting, on radio links. Its nodes are placed at random unless it says otherwise. These
settings are made up, and a rate holds for its setting only.

- *Violated* counts the runs that violate the finding's property, under the switches that the finding needs. That bounds the
  finding's rate from above: another finding can violate the same property, and so can a loss that the property's proof assumes away.
- *With its repair* counts the same on the same seeds. The runs that the repair *cures* are the finding's. But a repair changes
  which messages are lost, so some are cured by chance: about as many as it *spoils*. A run with a second cause is not cured.
- *In \`repaired\`* counts them with every repair on. These runs have more faults and flows than the [proofs](verdicts.md) allow,
  so a count above 0 contradicts none of them.
- *Never* gives the upper end of the interval. The setting may lack the finding's trigger altogether.`;

function table(heads, rows) {
  return [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

const percent = (share, digits = share < 0.1 ? 2 : share < 2 ? 1 : 0) => (100 * share).toFixed(digits);

const interval = ({ mean, low, high }) =>
  Number.isFinite(mean) ? `${percent(mean)} % (${percent(low)} to ${percent(high)})` : 'none: the baseline has 0';

function claimRow(claim) {
  const { text, paper, more, ours, note } = claim;
  const { verdict, reason } = classify(claim);
  const theirs = paper === undefined ? `${more ? 'above' : 'below'} 100 %` : `${Number(percent(paper, 2))} %`;
  return [text, theirs, interval(ours), verdict, note ? `${reason} ${note}` : reason];
}

const switchesText = (set) => Object.entries(set).map(([name, value]) => `\`${name}=${value}\``);

function findingRow({ finding, set, hits, judged, rate, left, cured, caused, inRepaired, twins }) {
  const [low, high] = [Math.floor(100 * rate.low), Math.ceil(100 * rate.high)];
  const repair = switchesText(finding.repair).join(', ');
  const unmended = repair ? '' : 'has none';
  return [
    `\`${finding.name}\`${twins.length > 0 ? ` (not told apart from \`${twins.join('`, `')}\`)` : ''}`,
    `\`${finding.property}\``,
    switchesText(set).join(', '),
    hits === 0 ? `never in ${judged} (under ${high} %)` : `${hits} of ${judged} (${low} to ${high} %)`,
    left === undefined ? unmended : `${left}: cures ${cured}, spoils ${caused}`,
    inRepaired,
  ];
}

function costRow({ name, costs, cutOff }) {
  const cells = costs.flatMap(({ before, after, ratio }) => [
    `${grouped(Math.round(before))} → ${grouped(Math.round(after))}`,
    interval(ratio),
  ]);
  const floods = cutOff.some(Boolean) ? ` (${cutOff.join(' and ')} runs cut off as floods)` : '';
  return [`\`${name}\`${floods}`, ...cells];
}

function summaryRow({ title, claims }) {
  return [title, ...CLASSES.map((name) => claims.filter((claim) => classify(claim).verdict === name).length)];
}

export function claimsPage(papers, protocols) {
  const sections = [
    HEAD,
    table(['Paper', ...CLASSES], papers.map(summaryRow)),
    ...papers.flatMap(({ title, setting, claims }) => [
      `## ${title}`,
      setting,
      table(['Claim', 'Paper', 'Ours', 'Class', 'Reason'], claims.map(claimRow)),
    ]),
    FINDINGS,
    ...protocols.flatMap(({ name, setting, rows }) => [
      `### [${name}](protocols/${name}.md)`,
      setting,
      table(['Finding', 'Property', 'Needs', 'Violated', 'With its repair', 'In `repaired`'], rows.map(findingRow)),
    ]),
    '## What `repaired` costs',
    'Control traffic in a run of the everyday settings above, from `published` to `repaired`. A broadcast counts once.',
    table(['Protocol', 'Messages', 'Share', 'Bytes', 'Share'], protocols.map(costRow)),
  ];
  return `${sections.join('\n\n')}\n`;
}
