import type { Config } from '../../src/model/index.js';

type Entry = Config['checks'][number];
type Faults = NonNullable<Entry['faults']>;

const FAULTS: Readonly<Record<string, Faults>> = {
  'no fault': {},
  'one loss': { loss: 1 },
  'one link down': { 'link-down': 1 },
};

/** For each scenario, what `published` violates under these faults. */
const VIOLATED: Readonly<Record<string, (faults: Faults) => readonly string[]>> = {
  access: ({ loss }) => (loss ? ['best-access'] : []),
  route: ({ loss }) => (loss ? ['best-route'] : []),
  'changing-access': () => ['best-access'],
  'changing-route': () => ['best-route'],
  moving: () => ['best-access'],
  load: () => [],
  hybrid: () => [],
};

const fourNodes = Object.entries(VIOLATED).flatMap(([scenario, violated]) =>
  Object.entries(FAULTS).flatMap(([title, faults]) =>
    ['published', 'repaired'].map((variant) => ({
      name: `rca-hrp@${variant}, ${scenario}, ${title}`,
      protocol: `rca-hrp@${variant}`,
      scenario,
      faults,
      nodes: 4,
      expect: Object.fromEntries(
        (variant === 'published' ? violated(faults) : []).map((property) => [property, 'violated' as const]),
      ),
    })),
  ),
);

/** The safety properties of `repaired` on larger networks. Only `load` has another. */
function deep(scenario: string, nodes: number, title: string, rest: Partial<Entry> = {}): Entry {
  return {
    name: `rca-hrp@repaired, ${scenario}, ${nodes} nodes, ${title}`,
    protocol: 'rca-hrp@repaired',
    scenario,
    faults: FAULTS[title],
    nodes,
    ...(scenario === 'load' && { properties: ['loop-free', 'few-moves', 'route-used'] }),
    ...rest,
  };
}

export default {
  checks: [
    ...fourNodes,
    ...Object.keys(VIOLATED).map((scenario) => deep(scenario, 5, 'no fault')),
    ...Object.keys(VIOLATED).map((scenario) => deep(scenario, 5, 'one loss', { maxSeconds: 300 })),
    ...Object.keys(VIOLATED).map((scenario) => deep(scenario, 6, 'no fault', { vary: 0, maxSeconds: 1200 })),
  ],
} satisfies Config;
