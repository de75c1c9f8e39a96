import { expect } from 'vitest';
import localRepair from '../../models/local-repair/index.js';
import { type CheckOptions, check } from '../../src/campaign/check.js';
import { topologyOf } from '../../test/models/local-repair/topology-of.js';
import { suitesOf } from './suite.js';

const suites = suitesOf(localRepair);

const SAFETY = ['loop-free', 'qos-feasible', 'thresholds-sound', 'repair-bounded'];
const ALL_SIX = [...SAFETY, 'tables-agree', 'degradation-resolved'];

suites.random('repaired keeps all six properties on generated topologies', {
  variant: 'repaired',
  scenario: 'settled',
  set: { ttl: 2 },
  faults: { degrade: 3 },
  minNodes: 4,
  maxNodes: 5,
  runs: 40,
  passes: [...ALL_SIX, 'repair-used'],
});

suites.random('repaired stays safe when links come and go, and messages are lost, doubled, late and reordered', {
  variant: 'repaired',
  scenario: 'early',
  order: 'unordered',
  faults: { degrade: 2, loss: 2, duplicate: 1, late: 1, 'link-down': 1, 'link-up': 1 },
  horizon: 9000,
  minNodes: 4,
  maxNodes: 5,
  runs: 10,
  passes: ['loop-free', 'qos-feasible', 'thresholds-sound'],
});

suites.random('published resolves the congestion of §2 by a repair', {
  scenario: 'shared-link',
  topology: localRepair.scenarios['shared-link'].topology,
  roles: localRepair.scenarios['shared-link'].placement,
  runs: 3,
  passes: [...ALL_SIX, 'repair-used'],
});

suites.random("repaired is safe in the paper's setting", {
  variant: 'repaired',
  scenario: 'streams',
  topology: 'geometric:30',
  set: { flows: 10, seconds: 10 },
  runs: 1,
  passes: ['loop-free', 'qos-feasible', 'thresholds-sound', 'route-used'],
});

suites.random('Algorithm 1 as printed lets a route outgrow its TTL', {
  scenario: 'settled',
  set: { algorithm: 'ttl-from-0' },
  topology: topologyOf('01:3.5 02:3 21:1 23:3 31:3'),
  roles: { source: '0', destination: '1' },
  horizon: 6000,
  runs: 20,
  passes: ['loop-free'],
  violates: ['repair-bounded'],
});

const proves = (options: CheckOptions) => async () => {
  const { properties, uncovered } = await check(localRepair, { roles: { source: '0', destination: '1' }, ...options });
  expect(properties.filter(({ verdict }) => verdict !== 'proved')).toEqual([]);
  return uncovered;
};

suites.also(
  'a node without an entry, or without thresholds, sends the source back to discovery',
  proves({
    topology: topologyOf('01:3'),
    faults: { degrade: 1, loss: 1 },
    properties: ['degradation-resolved'],
  }),
);

suites.also(
  'repaired takes a detour where there is one, and floods again where there is none',
  proves({ variant: 'repaired', scenario: 'settled', topology: topologyOf('02:3 23:3 31:3 24:2 43:2') }),
);

suites.also(
  'with TTL 2 a common neighbour searches on',
  proves({
    variant: 'repaired',
    scenario: 'settled',
    set: { ttl: 2 },
    topology: topologyOf('01:3.5 02:3 21:1 23:3 31:3'),
  }),
);

suites.also(
  'a broken link is reported from afar',
  proves({
    variant: 'repaired',
    scenario: 'settled',
    faults: { 'link-down': 1, 'link-up': 1 },
    topology: topologyOf('02:3 23:3 31:3'),
    properties: ALL_SIX,
  }),
);

suites.coverChart();
