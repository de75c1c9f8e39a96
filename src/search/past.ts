/**
 * Finds the levels of a search that lie wholly in the past. The clock never goes back, so once every state of a level
 * is later than all those of the first levels, none of these can be reached again.
 */
export class Past {
  /** So many levels lie in the past. */
  levels = 0;
  /** For each level, the latest time in it. */
  private readonly latest: number[] = [];

  /** Notes the earliest and the latest time among the states of the level that has just been expanded. */
  addLevel(earliest: number, latest: number): void {
    this.latest.push(latest);
    while (this.latest[this.levels] < earliest) this.levels++;
  }
}
