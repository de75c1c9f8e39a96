import type { Config } from '../../src/model/index.js';

type Entry = Config['checks'][number];

const ONE_LINK = { 'thresholds-sound': 'violated', 'degradation-resolved': 'violated' } as const;

const WITH_LOSS = { ...ONE_LINK, 'tables-agree': 'violated' } as const;

const TWO_LINKS = { ...WITH_LOSS, 'loop-free': 'violated', 'qos-feasible': 'violated' } as const;

const BUDGETS = [
  { title: 'one degraded link', faults: { degrade: 1 }, expect: ONE_LINK },
  { title: 'two degraded links', faults: { degrade: 2 }, expect: TWO_LINKS },
  { title: 'one degraded link and one loss', faults: { degrade: 1, loss: 1 }, expect: WITH_LOSS },
] as const;

const fourNodes = BUDGETS.flatMap(({ title, faults, expect }) =>
  [1, 2].flatMap((ttl): Entry[] => {
    const sweep = { nodes: 4, set: { ttl }, faults };
    return [
      { name: `local-repair, TTL ${ttl}, ${title}`, protocol: 'local-repair', ...sweep, expect },
      { name: `local-repair@repaired, TTL ${ttl}, ${title}`, protocol: 'local-repair@repaired', ...sweep },
    ];
  }),
);

/** The only sweeps that judge each repaired path by the true links alone, in `repair-suffices`. */
const settled = ['local-repair', 'local-repair@repaired'].map(
  (protocol): Entry => ({
    name: `${protocol}, TTL 2, scenario settled`,
    protocol,
    scenario: 'settled',
    nodes: 4,
    set: { ttl: 2 },
  }),
);

const otherScenarios = [
  { scenario: 'early', faults: { degrade: 1, loss: 1 } },
  { scenario: 'drift' },
  { scenario: 'lossy' },
].map(
  (entry): Entry => ({
    name: `local-repair@repaired, scenario ${entry.scenario}`,
    protocol: 'local-repair@repaired',
    nodes: 3,
    ...entry,
  }),
);

const SAFETY = ['loop-free', 'qos-feasible', 'thresholds-sound', 'repair-bounded', 'repair-suffices', 'detour-found'];

const DEEP = {
  protocol: 'local-repair@repaired',
  scenario: 'settled',
  set: { ttl: 2 },
  properties: [...SAFETY, 'route-used'],
};

const deep: Entry[] = [
  { name: 'local-repair@repaired, 5 nodes, no faults', ...DEEP, nodes: 5, faults: {} },
  { name: 'local-repair@repaired, 5 nodes, one degraded link', ...DEEP, nodes: 5, maxSeconds: 600 },
  { name: 'local-repair@repaired, 6 nodes, equal links', ...DEEP, nodes: 6, faults: {}, vary: 0, maxSeconds: 120 },
  { name: 'local-repair@repaired, 6 nodes, no faults', ...DEEP, nodes: 6, faults: {}, vary: 1, maxSeconds: 1200 },
  { name: 'local-repair@repaired, 6 nodes, one degraded link', ...DEEP, nodes: 6, vary: 1, maxSeconds: 1200 },
];

export default { checks: [...fourNodes, ...settled, ...otherScenarios, ...deep] } satisfies Config;
