/** A value for each sequence of keys. Walking it builds no string, and a branch that repeats costs one comparison. */
export class Trie<Key, Value> {
  value: Value | undefined = undefined;
  private lastKey: Key | undefined = undefined;
  private lastChild: Trie<Key, Value> | undefined = undefined;
  private children: Map<Key, Trie<Key, Value>> | undefined = undefined;

  child(key: Key): Trie<Key, Value> {
    if (this.lastChild && this.lastKey === key) return this.lastChild;
    if (this.lastChild) this.children ??= new Map([[this.lastKey as Key, this.lastChild]]);
    const child = this.children?.get(key) ?? new Trie<Key, Value>();
    this.children?.set(key, child);
    this.lastKey = key;
    this.lastChild = child;
    return child;
  }
}
