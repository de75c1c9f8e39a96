import type { Config } from '../../src/model/index.js';
import { MALFUNCTIONS } from './checks.js';

const PUBLISHED = { protocol: 'ia-aodv', nodes: 4 };
const REPAIRED = { protocol: 'ia-aodv@repaired', nodes: 4 };

const UNSTEADY = { 'no-malfunction': 'violated', 'interfaces-agree': 'violated' } as const;
const UNDER_FAULTS = { ...UNSTEADY, ...MALFUNCTIONS, 'loop-free': 'violated' } as const;
const MISSED_PERIOD = { 'targets-reached': 'violated' } as const;

export default {
  checks: [
    { name: 'published', ...PUBLISHED, expect: UNSTEADY },
    { name: 'published, one loss', ...PUBLISHED, faults: { loss: 1 }, expect: UNDER_FAULTS },
    {
      name: 'published, one link down',
      ...PUBLISHED,
      faults: { 'link-down': 1 },
      expect: { ...UNDER_FAULTS, ...MISSED_PERIOD },
    },
    { name: 'repaired', ...REPAIRED },
    { name: 'repaired, one loss', ...REPAIRED, faults: { loss: 1 } },
    { name: 'repaired, one link down', ...REPAIRED, faults: { 'link-down': 1 }, expect: MISSED_PERIOD },
    { name: 'prediction alone', protocol: 'ia-aodv@mt-preq-pp', nodes: 4, properties: ['no-update-malfunction'] },
    {
      name: 'published, the sender changes',
      ...PUBLISHED,
      nodes: 3,
      scenario: 'handover',
      expect: { ...UNSTEADY, ...MALFUNCTIONS },
    },
    { name: 'repaired, the sender changes', ...REPAIRED, scenario: 'handover' },
    {
      name: 'published, a path ends among TNUM frames',
      ...PUBLISHED,
      nodes: 3,
      scenario: 'brief-path',
      properties: ['one-sender'],
      expect: { 'one-sender': 'violated' },
    },
    { name: 'repaired, a path ends among TNUM frames', ...REPAIRED, nodes: 3, scenario: 'brief-path' },
    { name: 'repaired, paths start and end among TNUM frames', ...REPAIRED, nodes: 3, scenario: 'churn' },
    { name: 'repaired, 5 nodes, no faults', ...REPAIRED, nodes: 5, vary: 0 },
    { name: 'repaired, 5 nodes, one loss', ...REPAIRED, nodes: 5, vary: 0, faults: { loss: 1 }, maxSeconds: 240 },
    { name: 'repaired, 5 nodes, unequal links', ...REPAIRED, nodes: 5, vary: 2, maxSeconds: 540 },
    { name: 'repaired, 6 nodes, no faults', ...REPAIRED, nodes: 6, vary: 0, maxSeconds: 1200 },
  ],
} satisfies Config;
