import hqmr from '../../models/hqmr/index.js';
import { suitesOf } from './suite.js';

const suites = suitesOf(hqmr);

const CLUSTERS = ['all-clustered', 'heads-independent', 'member-hears-head', 'gateways-border', 'cluster-formed'];
const TREES = ['loop-free', 'tree-unique', 'tree-spans', 'tree-joined', 'tree-built'];
const ROUTES = ['loop-free', 'qos-feasible', 'route-used'];

suites.random('forms clusters on any topology, despite a loss', {
  scenario: 'clustering',
  faults: { loss: 1 },
  runs: 15,
  passes: CLUSTERS,
});

suites.random('repaired, joins every head to the others', {
  variant: 'repaired',
  scenario: 'clustering-no-mg',
  topology: 'grid:3x3',
  set: { weightLevels: 4 },
  runs: 10,
  passes: [...CLUSTERS, 'backbone-connected', 'd-gw-chosen'],
});

suites.random('repaired, also where a D-Gw comes to hear a second head', {
  variant: 'repaired',
  scenario: 'clustering-no-mg',
  topology: 'links:0-2,1-3,2-3,1-2,3-4',
  set: { weightLevels: 4 },
  runs: 25,
  passes: [...CLUSTERS, 'backbone-connected'],
});

suites.random('finds every feasible route through the backbone', {
  scenario: 'imrr',
  faults: { loss: 1 },
  runs: 25,
  passes: [...ROUTES, 'backbone-route-found'],
});

suites.random('renews a route that expires', {
  scenario: 'imrr',
  topology: 'line:4',
  roles: { mg: '0', source: '0', destination: '3' },
  horizon: 17_000,
  runs: 2,
  passes: [...ROUTES, 'route-found'],
});

suites.random('admits flows in turn while there is room', {
  scenario: 'flows-in-turn',
  topology: 'line:2',
  runs: 2,
  passes: ROUTES,
});

suites.random('overbooks a link when two flows start at once', {
  scenario: 'flows-at-once',
  topology: 'line:2',
  violates: ['qos-feasible'],
});

suites.random('repaired, keeps all three layers right despite a loss', {
  variant: 'repaired',
  scenario: 'full',
  faults: { loss: 1 },
  runs: 15,
  passes: [...new Set([...CLUSTERS, ...TREES, ...ROUTES, 'backbone-connected', 'route-found'])],
});

suites.random('repaired, asks again for each tree', {
  variant: 'repaired',
  scenario: 'impr',
  topology: 'links:0-1,0-2,0-3,1-3,2-3',
  faults: { loss: 4 },
  runs: 25,
  passes: ['loop-free', 'tree-built'],
});

suites.random('selects by Fig. 11 for the three classes', {
  scenario: 'classes',
  topology: 'links:0-1,0-2,0-3,1-3,2-3',
  runs: 5,
  passes: ['selection-sound', 'route-used'],
});

suites.random('never makes neighbours heads because a link degrades', {
  scenario: 'clustering',
  topology: 'line:3',
  faults: { degrade: 1 },
  runs: 5,
  passes: ['heads-independent'],
});

suites.random('still gives every node a cluster while a link goes and comes', {
  scenario: 'clustering',
  topology: 'line:3',
  faults: { 'link-down': 1, 'link-up': 1 },
  runs: 15,
  passes: ['all-clustered'],
});

suites.coverChart();
