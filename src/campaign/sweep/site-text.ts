import type { Site } from '../../network/case.js';

export function siteText({ topology, roles }: Site): string {
  const placed = Object.entries(roles).map(([role, holders]) => `; ${role} ${holders.join(', ') || 'none'}`);
  return `links ${topology.links.map(({ a, b }) => `${a}-${b}`).join(', ')}${placed.join('')}`;
}
