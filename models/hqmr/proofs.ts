import type { Config } from '../../src/model/index.js';

type Entry = Config['checks'][number];

const BROKEN_TREES = ['loop-free', 'tree-unique', 'tree-spans', 'tree-joined'];

/** What `published` violates, without faults and with one loss alike. */
const VIOLATED = { clustering: ['backbone-connected'], imrr: ['route-found'], impr: BROKEN_TREES };

function sweep(variant: string, scenario: string, nodes: number, loss: number, violated: string[] = []): Entry {
  return {
    name: `hqmr@${variant}, ${scenario}, ${loss > 0 ? 'one loss' : 'no faults'}`,
    protocol: `hqmr@${variant}`,
    scenario,
    nodes,
    faults: { loss },
    expect: Object.fromEntries(violated.map((property) => [property, 'violated'])),
  };
}

/** No network of up to so many nodes violates the properties, so a finding with more nodes needs them. */
function nothingSmaller(findings: string, scenario: string, nodes: number, properties: string[], set = {}): Entry {
  return { name: `hqmr, too few nodes for ${findings}`, protocol: 'hqmr', scenario, nodes, properties, set };
}

/** `classes` builds the trees of `impr` and then uses them, so one sweep serves for the safety of both. */
const TREES = [
  'loop-free',
  'tree-unique',
  'tree-spans',
  'selection-sound',
  'traffic-carried',
  'qos-feasible',
  'route-used',
];

/** The safety properties of `repaired` on larger networks. */
function deep(scenario: string, nodes: number, rest: Partial<Entry> = {}): Entry {
  const faults = rest.faults ? 'one loss' : 'no faults';
  return {
    name: `hqmr@repaired, ${scenario}, ${nodes} nodes, ${faults}`,
    protocol: 'hqmr@repaired',
    scenario,
    nodes,
    ...rest,
  };
}

const CONNECTED = ['backbone-connected'];

export default {
  checks: [
    ...Object.entries(VIOLATED).flatMap(([scenario, violated]) =>
      [0, 1].flatMap((loss) => [sweep('published', scenario, 4, loss, violated), sweep('repaired', scenario, 4, loss)]),
    ),
    sweep('published', 'flows-in-turn', 3, 0),
    sweep('repaired', 'flows-at-once', 3, 1),
    sweep('repaired', 'two-needs', 3, 1),
    nothingSmaller('the misprints of Fig. 11', 'classes', 3, ['selection-sound'], {
      line12: 'as-printed',
      line22: 'as-printed',
    }),
    nothingSmaller('branch-out-of-bounds', 'classes', 3, ['qos-feasible']),
    nothingSmaller('path-through-member', 'imrr', 3, ['route-found'], { gatewayToMg: true }),
    nothingSmaller('slow-last-link', 'imrr', 3, ['backbone-route-found'], { directForward: 'always' }),
    nothingSmaller('the loops in a tree', 'impr', 3, BROKEN_TREES, { gatewayToMg: true }),
    nothingSmaller('half-a-pair', 'clustering-no-mg', 3, CONNECTED, { pairing: 'cm' }),
    nothingSmaller('c-gw-does-not-pair', 'clustering-no-mg', 4, CONNECTED, { weightLevels: 1 }),
    nothingSmaller('gateway-refused', 'clustering-no-mg', 3, CONNECTED, { refusal: 'if-any' }),
    deep('clustering', 5),
    deep('imrr', 5, { vary: 0 }),
    deep('classes', 5, { vary: 0, properties: TREES }),
    deep('clustering', 5, { faults: { loss: 1 }, maxSeconds: 120 }),
    deep('imrr', 5, { vary: 0, faults: { loss: 1 }, maxSeconds: 180 }),
    deep('classes', 5, { vary: 0, properties: TREES, faults: { loss: 1 }, maxSeconds: 120 }),
    deep('clustering', 6, { maxSeconds: 1200 }),
  ],
} satisfies Config;
