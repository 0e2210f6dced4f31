/** A copy of a choice, with these items put in or taken out. */
export function toggled<Key, Item>(
  chosen: Map<Key, Item>,
  items: Item[],
  keyOf: (item: Item) => Key,
  isOn: boolean,
): Map<Key, Item> {
  const next = new Map(chosen);
  for (const item of items) {
    if (isOn) next.set(keyOf(item), item);
    else next.delete(keyOf(item));
  }
  return next;
}
