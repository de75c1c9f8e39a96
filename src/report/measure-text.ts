import { describeFigure, isZeroWhenAbsent, sortedFigures } from '../campaign/measure/figures.js';
import type { MeasureResult, SeriesResult } from '../campaign/measure/measure.js';
import { grouped } from '../errors/grouped.js';
import type { Estimate } from '../measure/intervals.js';
import { fullName } from './result-text.js';
import { columns, counted } from './text.js';

/** Three significant digits, and all the digits of a large number. */
export function numberText(value: number): string {
  return grouped(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(3)));
}

export function estimateIn({ figures }: SeriesResult, name: string): Estimate | undefined {
  return figures[name] ?? (isZeroWhenAbsent(name) ? { mean: 0, runs: 0 } : undefined);
}

export function estimateText(estimate: Estimate | undefined): string {
  if (!estimate) return '–';
  const { mean, low = mean, high = mean } = estimate;
  const [middle, from, to] = [mean, low, high].map(numberText);
  return from === to ? middle : `${middle} (${from} to ${to})`;
}

export function figureTitle(name: string): string {
  const { label, unit } = describeFigure(name);
  return unit === 'ms' || unit === 'Mb/s' ? `${label}, ${unit}` : label;
}

export function figuresOf(series: readonly SeriesResult[]): string[] {
  return sortedFigures(series.flatMap(({ figures }) => Object.keys(figures)));
}

/** The series in groups, one for each value of the parameter that is varied. */
export function byValue({ series }: MeasureResult): SeriesResult[][] {
  return [...new Set(series.map(({ value }) => value))].map((value) => series.filter((one) => one.value === value));
}

export function conditionsText({ bounds: { scenario, topology, horizon, faults } }: SeriesResult): string {
  const struck = Object.entries(faults).map(([kind, times]) => `, ${kind}=${times}`);
  return `scenario ${scenario} on ${topology}, until ${numberText(horizon / 1000)} s${struck.join('')}`;
}

/** A row for each figure and a column for each series. */
export function measureRows(series: readonly SeriesResult[]): string[][] {
  return [
    ['', ...series.map(fullName)],
    ...figuresOf(series).map((name) => [
      figureTitle(name),
      ...series.map((one) => estimateText(estimateIn(one, name))),
    ]),
    ...(series.some(({ cutOff }) => cutOff > 0)
      ? [['runs cut off as floods', ...series.map(({ cutOff }) => String(cutOff))]]
      : []),
  ];
}

export function runsText({ runs, seed, complete }: MeasureResult): string {
  return `Means of ${counted(runs, 'timed run')} with 95 % intervals, seed ${seed}${complete ? '' : '; stopped before the last run'}.`;
}

export function measureLines(result: MeasureResult): string[] {
  const tables = byValue(result).flatMap((series) => [
    '',
    `${result.vary === undefined ? '' : `${result.vary}=${series[0].value}: `}${[...new Set(series.map(conditionsText))].join('; ')}`,
    ...columns(measureRows(series), '  '),
  ]);
  return [runsText(result), ...tables, '', ...result.notes];
}

/** A row for each figure of each series. */
export function measureCsv({ series, vary = '' }: MeasureResult): string {
  const rows = series.flatMap(({ protocol, variant, value = '', figures }) =>
    Object.entries(figures).map(([name, { mean, low = '', high = '', runs }]) => [
      protocol,
      variant,
      vary,
      value,
      name,
      describeFigure(name).unit,
      mean,
      low,
      high,
      runs,
    ]),
  );
  const header = ['protocol', 'variant', 'parameter', 'value', 'figure', 'unit', 'mean', 'low', 'high', 'runs'];
  return [header, ...rows].map((row) => `${row.map(csvCell).join(',')}\r\n`).join('');
}

/** A spreadsheet would run a text that starts like a formula. */
function csvCell(cell: string | number | boolean): string {
  if (typeof cell !== 'string') return String(cell);
  const text = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
