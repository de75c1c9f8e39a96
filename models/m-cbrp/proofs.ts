import type { Config } from '../../src/model/index.js';

type Entry = Config['checks'][number];
type Fault = 'loss' | 'link-down';

const VARIANTS = ['published', 'repaired'];

/** The fault that tells most about each scenario. A budget need not be spent, so the runs without faults are covered. */
const MAIN_FAULT: Readonly<Record<string, Fault>> = {
  local: 'link-down',
  clustering: 'link-down',
  addresses: 'loss',
  join: 'loss',
  internet: 'link-down',
  inbound: 'loss',
  failover: 'link-down',
  merge: 'loss',
  tunnel: 'link-down',
};

/** The findings lost-address-reply and tunnel-black-hole. */
function violations(scenario: string, fault: Fault): Entry['expect'] {
  if (scenario === 'join' && fault === 'loss') return { 'addresses-never-shared': 'violated' };
  return scenario === 'tunnel' && fault === 'link-down' ? { 'route-found': 'violated' } : {};
}

/** As published, a broken tunnel fails on three nodes already, so the fourth is spent on a loss. */
function mainFault(variant: string, scenario: string): Fault {
  return variant === 'published' && scenario === 'tunnel' ? 'loss' : MAIN_FAULT[scenario];
}

function otherFault(variant: string, scenario: string): Fault {
  return mainFault(variant, scenario) === 'loss' ? 'link-down' : 'loss';
}

function sweeps(nodes: number, faultOf: typeof mainFault): Entry[] {
  return Object.keys(MAIN_FAULT).flatMap((scenario) =>
    VARIANTS.map((variant) => {
      const fault = faultOf(variant, scenario);
      return {
        name: `${variant}, ${scenario}, one ${fault}`,
        protocol: `m-cbrp@${variant}`,
        scenario,
        faults: { [fault]: 1 },
        nodes,
        expect: variant === 'published' ? violations(scenario, fault) : {},
      };
    }),
  );
}

/** Up to the moment at which the first addresses are in use, in either variant. */
const FIRST_CHECK_IN_A_RACE = {
  scenario: 'addresses',
  set: { stagger: 0 },
  topology: 'ring:3',
  faults: { 'link-down': 1 },
  properties: ['addresses-never-shared'],
  horizon: 5250,
};

/** Between them, these scenarios have every safety property. */
const DEEP: Readonly<Record<string, Pick<Entry, 'properties' | 'vary'>>> = {
  internet: {},
  failover: { vary: 0 },
  inbound: { vary: 0 },
  local: { properties: ['route-found', 'best-path', 'loop-free', 'header-fits', 'route-used'] },
  addresses: {},
};

function deep(scenario: string, nodes: number, rest: Partial<Entry>, fault?: Fault): Entry {
  return {
    name: `repaired, ${scenario}, ${nodes} nodes, ${fault ? `one ${fault}` : 'no faults'}`,
    protocol: 'm-cbrp@repaired',
    scenario,
    ...(fault && { faults: { [fault]: 1 } }),
    nodes,
    ...rest,
  };
}

export default {
  checks: [
    ...sweeps(4, mainFault),
    ...sweeps(3, otherFault),
    ...VARIANTS.flatMap((variant) =>
      ['local', 'internet'].map((scenario) => ({
        name: `${variant}, ${scenario}, shortest routes`,
        protocol: `m-cbrp@${variant}`,
        scenario,
        properties: ['best-path'],
        nodes: 4,
      })),
    ),
    {
      name: 'published, failover, two uplinks at once',
      protocol: 'm-cbrp',
      scenario: 'failover',
      set: { outages: 2 },
      nodes: 4,
    },
    ...['clustering', 'addresses'].map((scenario) => ({
      name: `published, ${scenario}, all timers race`,
      protocol: 'm-cbrp',
      scenario,
      set: { stagger: 0 },
      nodes: 3,
    })),
    {
      name: 'published, addresses, all timers race, one link-down',
      protocol: 'm-cbrp',
      ...FIRST_CHECK_IN_A_RACE,
      expect: { 'addresses-never-shared': 'violated' },
    },
    {
      name: 'repaired, addresses, all timers race, one link-down',
      protocol: 'm-cbrp@repaired',
      ...FIRST_CHECK_IN_A_RACE,
    },
    ...Object.entries(DEEP).map(([scenario, rest]) => deep(scenario, 5, rest)),
    deep('clustering', 5, { vary: 0, maxSeconds: 150 }, 'link-down'),
    deep('clustering', 6, { vary: 0, maxSeconds: 150 }),
    deep('local', 5, { maxSeconds: 300 }, 'link-down'),
    deep('internet', 5, { vary: 0, maxSeconds: 1200 }, 'link-down'),
  ],
} satisfies Config;
