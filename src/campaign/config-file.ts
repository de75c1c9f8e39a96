import { z } from 'zod';
import { InputError } from '../errors/input-error.js';
import { parseStored } from '../errors/stored-file.js';
import { unknownName } from '../errors/unknown-name.js';
import type { Config } from '../model/config.js';
import { loadUserModule } from './user-module.js';

const count = z.int().positive().optional();
const attributes = z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).optional()).optional();
const topologyData = z.object({
  nodes: z.array(z.object({ id: z.string(), attributes })),
  links: z.array(z.object({ a: z.string(), b: z.string(), attributes })),
});

const entry = z.object({
  protocol: z.string(),
  name: z.string().optional(),
  scenario: z.string().optional(),
  set: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
  faults: z.record(z.string(), z.int().nonnegative()).optional(),
  order: z.enum(['fifo', 'unordered']).optional(),
  properties: z.array(z.string()).optional(),
  horizon: z.number().positive().optional(),
  nodes: count,
  vary: z.int().nonnegative().optional(),
  within: z.string().optional(),
  topology: z.union([z.string(), topologyData]).optional(),
  roles: z.record(z.string(), z.union([z.string(), z.array(z.string())])).optional(),
  mode: z.enum(['exhaustive', 'random']).optional(),
  runs: count,
  seed: z.int().optional(),
  maxSteps: count,
  reduce: z.boolean().optional(),
  maxStates: count,
  maxSeconds: z.number().positive().optional(),
  expect: z.record(z.string(), z.enum(['proved', 'violated', 'passed', 'inconclusive'])).optional(),
});

const config = z.object({ format: z.literal(1).optional(), checks: z.array(entry.loose()).min(1) });

const CHECK_ONLY = ['topology', 'roles', 'mode', 'runs', 'maxSteps'];

export async function readConfig(path: string): Promise<Config> {
  const { exports } = await loadUserModule(path, 'config');
  const read = parseStored(exports.default, config, path, 'config with the default export { checks: [ … ] }');
  for (const [index, fields] of read.checks.entries()) {
    const wrong = (cause: string): InputError => new InputError(`${path}, check ${index + 1}: ${cause}`);
    const unknown = Object.keys(fields).find((field) => !Object.hasOwn(entry.shape, field));
    if (unknown) throw wrong(unknownName('field', unknown, Object.keys(entry.shape)).message);
    const misplaced = (fields.nodes === undefined ? ['within', 'vary'] : CHECK_ONLY).find(
      (field) => fields[field] !== undefined,
    );
    if (misplaced)
      throw wrong(
        `\`${misplaced}\` ${fields.nodes === undefined ? 'needs' : 'does not go with'} \`nodes\`, which makes a sweep.`,
      );
  }
  return read;
}
