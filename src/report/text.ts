import { grouped } from '../errors/grouped.js';

/** Control and direction characters in users' text would otherwise move the cursor or reorder the line. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Lines as the terminal may be given them. */
export function terminalText(lines: readonly string[]): string {
  return `${lines.map(printable).join('\n')}\n`;
}

/** One word of a command that the user may paste into a POSIX shell. */
export function shellWord(word: string): string {
  const safe = word.startsWith('-') ? `./${word}` : word;
  return /^[\w@%+=:,./-]+$/.test(safe) ? safe : `'${safe.replaceAll("'", `'\\''`)}'`;
}

/** `1 node`, `4,268 states`. */
export function counted(count: number, thing: string, things = `${thing}s`): string {
  return `${grouped(count)} ${count === 1 ? thing : things}`;
}

const WIDEST_COLUMN = 56;

/** Rows with their cells in columns. A very long cell pushes only its own row along. */
export function columns(rows: readonly (readonly string[])[], indent = ''): string[] {
  const widths: number[] = [];
  for (const row of rows) {
    for (const [index, { length }] of row.entries())
      widths[index] = Math.max(widths[index] ?? 0, length > WIDEST_COLUMN ? 0 : length);
  }
  return rows.map(
    (row) =>
      indent +
      row
        .map((cell, index) => cell.padEnd(widths[index]))
        .join('  ')
        .trimEnd(),
  );
}

export function listed(items: readonly string[], most: number, separator = ', '): string {
  const more = items.length > most ? `${separator}and ${items.length - most} more` : '';
  return items.slice(0, most).join(separator) + more;
}
