import { LimitReached, type Reserve } from '../limits.js';
import { hashOf } from '../numbering/hash-of.js';
import { integers } from '../numbering/integers.js';
import { Layout } from './layout.js';

const CHUNK_BITS = 15;
const CHUNK = 1 << CHUNK_BITS;
const LARGEST_TABLE = 2 ** 30;
const [FULL, CROWDED, NEARLY_CROWDED] = [0.8, 0.77, 0.7];

/** Below this, a table grows fourfold and nothing is forgotten. */
const SMALL_TABLE = 2 ** 18;

/** So many cells of the table are read ahead, so that the processor waits for all their cache misses at once. */
const READ_AHEAD = 32;

/** The hashes of the letters whose cells are read ahead. */
const letterHashes = new Int32Array(READ_AHEAD);

const FORGOTTEN = new Int32Array(0);

/** A store as it passes from one thread to another. */
export interface StoredStates {
  readonly size: number;
  readonly base: number;
  readonly largest: Int32Array;
  readonly chunks: Int32Array[];
  readonly table: Int32Array;
}

/** The states of one lane, in order of discovery, each as a few packed words. They are compared whole, never by hash alone. */
export class StateStore {
  size = 0;
  /** The states below this index can never be reached again. They are forgotten when room is needed. */
  past = 0;
  /** Those below this one stay readable all the same. */
  kept = 0;
  hasForgotten = false;
  /** Keeps the early reads from being optimised away. */
  touched = 0;
  /** The table has the states from this index on. */
  private base = 0;
  /** A cell holds a state's index - base + 1 in its low bits, and in the others enough of its hash to skip most comparisons. */
  private table: Int32Array = integers(256);
  private chunks: Int32Array[] = [];
  /** Outgrown tables and forgotten chunks. They hold later chunks, so that no garbage waits for collection. */
  private readonly spares: Int32Array[] = [];
  private chunkWords = 0;
  private readonly vector: Int32Array;

  constructor(
    public layout: Layout,
    private readonly reserve: Reserve,
    private readonly smallTable = SMALL_TABLE,
  ) {
    this.vector = new Int32Array(layout.largest.length);
  }

  static from({ largest, ...fields }: StoredStates): StateStore {
    return Object.assign(new StateStore(new Layout(largest), () => {}), fields);
  }

  get stored(): StoredStates {
    const { size, base, layout, chunks, table } = this;
    return {
      size,
      base,
      largest: layout.largest,
      chunks: chunks.map((chunk) => (chunk === FORGOTTEN ? chunk.slice() : chunk)),
      table,
    };
  }

  /** The memory in use, in units of four bytes. */
  get words(): number {
    return this.table.length + this.chunkWords;
  }

  get crowded(): boolean {
    return this.size - this.base > CROWDED * this.table.length;
  }

  /** The other lanes wait while one makes room, so all do it in the same round if they can. */
  makeRoomEarly(): void {
    if (this.size - this.base > NEARLY_CROWDED * this.table.length) this.makeRoom();
  }

  chunkOf(state: number): Int32Array {
    return this.chunks[state >>> CHUNK_BITS];
  }

  /** Where the state's words start in its chunk. */
  placeOf(state: number): number {
    return (state & (CHUNK - 1)) * this.layout.words;
  }

  read(state: number, vector: Int32Array): void {
    this.layout.unpack(this.chunkOf(state), this.placeOf(state), vector);
  }

  /** The index of the state whose words start at `at`; if it is new, the complement of the cell where it would go. */
  find(hash: number, source: Int32Array, at: number): number {
    const { table, chunks } = this;
    const { words } = this.layout;
    const low = table.length - 1;
    for (let cell = hash & low; ; cell = (cell + 1) & low) {
      const entry = table[cell];
      if (entry === 0) return ~cell;
      if (((entry ^ hash) & ~low) !== 0) continue;
      const state = ((entry & low) - 1 + this.base) | 0;
      const chunk = chunks[state >>> CHUNK_BITS];
      const from = Math.imul(state & (CHUNK - 1), words);
      let offset = 0;
      while (offset < words && chunk[(from + offset) | 0] === source[(at + offset) | 0]) offset++;
      if (offset === words) return state;
    }
  }

  /**
   * Stores the new states among the letters from `start` to `end`. Each letter's first word gives way to a reply: twice the
   * state's index, and 1 more if that is below `levelEnd`. If that is -1, no reply is wanted.
   */
  addAll(mail: Int32Array, start: number, end: number, levelEnd: number): void {
    const { words } = this.layout;
    let touched = 0;
    for (let letter = start; letter < end; ) {
      let count = 0;
      for (let ahead = letter; ahead < end && count < READ_AHEAD; ahead += words)
        letterHashes[count++] = hashOf(mail, ahead, words);
      const { table } = this;
      const low = table.length - 1;
      for (let index = 0; index < count; index++) touched |= table[letterHashes[index] & low];
      for (let index = 0; index < count; index++, letter += words) {
        let state = this.find(letterHashes[index], mail, letter);
        if (state < 0) state = this.add(~state, letterHashes[index], mail, letter);
        if (levelEnd >= 0) mail[letter] = (state << 1) | ((state - levelEnd) >>> 31);
      }
    }
    this.touched = touched;
  }

  /** The states stay readable, but each is new again when it is next added. */
  startAfresh(): void {
    this.base = this.size;
    this.table.fill(0);
  }

  /** Packs every state again, since a value has outgrown its slot. */
  repack(layout: Layout): void {
    const { layout: old, vector } = this;
    const resized = layout.words !== old.words;
    if (resized) this.reserve((4 * this.chunkWords * layout.words) / old.words);
    // Every allocation comes first, so that a failed one leaves the store readable.
    const targets = this.chunks.map((chunk) =>
      resized && chunk !== FORGOTTEN ? new Int32Array((chunk.length / old.words) * layout.words) : chunk,
    );
    for (const [index, chunk] of this.chunks.entries()) {
      const count = chunk === FORGOTTEN ? 0 : Math.min(CHUNK, this.size - index * CHUNK);
      for (let state = 0; state < count; state++) {
        old.unpack(chunk, state * old.words, vector);
        layout.pack(vector, targets[index], state * layout.words);
      }
      if (resized) this.spare(chunk);
      // The list stays the same object: `map` may give another kind of array, and V8 would compile the hot loops again.
      this.chunks[index] = targets[index];
    }
    this.chunkWords = (this.chunkWords / old.words) * layout.words;
    this.layout = layout;
    this.table.fill(0);
    this.fillTable();
  }

  private add(cell: number, hash: number, mail: Int32Array, letter: number): number {
    const { words } = this.layout;
    const state = this.size;
    const place = (state & (CHUNK - 1)) * words;
    const index = state >>> CHUNK_BITS;
    const chunk =
      index === this.chunks.length || place === this.chunks[index].length ? this.growChunk(index) : this.chunks[index];
    for (let offset = 0; offset < words; offset++) chunk[place + offset] = mail[letter + offset];
    const held = ++this.size - this.base;
    const { table } = this;
    const low = table.length - 1;
    // A state is mostly met again soon, so it takes its own cell, and sends whatever was there to the free one.
    table[cell] = table[hash & low];
    table[hash & low] = (hash & ~low) | held;
    if (held > table.length * FULL) this.makeRoom();
    return state;
  }

  /** The first chunk starts small, since most cases of a sweep are. */
  private growChunk(index: number): Int32Array {
    // A reply holds an index in 30 bits.
    if (this.size >= 2 ** 30) throw new LimitReached('memory');
    const old = this.chunks[index];
    const length = old ? old.length * 4 : (index === 0 ? CHUNK / 256 : CHUNK) * this.layout.words;
    while (this.spares.length > 0 && this.spares[this.spares.length - 1].length < length) this.spares.pop();
    const spare = this.spares.pop();
    if (spare) this.spare(spare.subarray(length));
    else this.reserve(4 * length);
    const chunk = spare?.subarray(0, length) ?? integers(length);
    if (old) chunk.set(old);
    this.chunkWords += length - (old?.length ?? 0);
    this.chunks[index] = chunk;
    return chunk;
  }

  private spare(memory: Int32Array): void {
    if (memory.length >= CHUNK) this.spares.push(memory);
  }

  private makeRoom(): void {
    const old = this.table;
    const small = old.length < this.smallTable;
    const past = small ? 0 : this.past;
    const base = Math.max(this.base, past);
    if (this.size - base > 0.6 * FULL * old.length) {
      if (old.length === LARGEST_TABLE) throw new LimitReached('memory');
      const length = old.length * (small ? 4 : 2);
      this.reserve(4 * length);
      this.table = integers(length);
      this.spare(old);
    } else old.fill(0);
    this.hasForgotten ||= past > this.kept;
    for (let index = Math.ceil(this.kept / CHUNK); index < past >>> CHUNK_BITS; index++) {
      this.chunkWords -= this.chunks[index].length;
      this.spare(this.chunks[index]);
      this.chunks[index] = FORGOTTEN;
    }
    this.base = base;
    this.fillTable();
  }

  private fillTable(): void {
    const { table, base, size } = this;
    const { words } = this.layout;
    const low = table.length - 1;
    const hashes = new Int32Array(16);
    for (let first = base; first < size; first += hashes.length) {
      const count = Math.min(hashes.length, size - first);
      for (let index = 0; index < count; index++)
        hashes[index] = hashOf(this.chunkOf(first + index), this.placeOf(first + index), words);
      for (let index = 0; index < count; index++) this.touched |= table[hashes[index] & low];
      for (let index = 0; index < count; index++) {
        let cell = hashes[index] & low;
        while (table[cell] !== 0) cell = (cell + 1) & low;
        table[cell] = table[hashes[index] & low];
        table[hashes[index] & low] = (hashes[index] & ~low) | (first + index - base + 1);
      }
    }
  }
}
