import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { valueKey } from '../../network/value-key.js';
import type { LoadedProtocol } from '../load-protocol.js';

export function hashOf(value: unknown): string {
  return createHash('sha256').update(valueKey(value)).digest('hex').slice(0, 16);
}

/**
 * A hash of the code that a verdict rests on: the protocol's files, the shared properties and the checker. It does not
 * depend on where they lie, so machines agree on it. A user's protocol may extend any bundled one. A list of proofs
 * changes no verdict.
 */
export function modelFingerprint({ origin, files }: LoadedProtocol): string {
  const root = fileURLToPath(new URL('../../..', import.meta.url));
  const extension = extname(import.meta.url);
  const folders = [
    files ? 'models' : `models/${origin}`,
    'properties',
    'src/model',
    'src/network',
    'src/search',
    'src/campaign/sweep',
  ];
  const own = folders
    .map((folder) => join(root, folder))
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name)))
    .filter((file) => extname(file) === extension && basename(file, extension) !== 'proofs');
  const texts = [...own.map((file) => readFileSync(file, 'utf8')), ...(files?.values() ?? [])];
  return hashOf(texts.map((text) => hashOf(text.replaceAll('\r\n', '\n'))).sort());
}
