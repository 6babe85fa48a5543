/** A binary tree of boxes, each halved across its longest side. */

export interface BoxNode {
  /** West, east, south, north, bottom, top of all its items. */
  readonly box: Float64Array;
  /** Its items, in the tree's `order`. */
  readonly first: number;
  readonly end: number;
  readonly children: readonly BoxNode[];
}

export interface BoxTree {
  readonly root: BoxNode;
  readonly order: Int32Array;
}

export function longestSide(box: Float64Array): number {
  return Math.max(box[1] - box[0], box[3] - box[2], box[5] - box[4]);
}

export function squaredGap(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let low = 0; low < 6; low += 2) {
    const gap = Math.max(0, one[low] - other[low + 1], other[low] - one[low + 1]);
    sum += gap * gap;
  }
  return sum;
}

/**
 * @param boxes - six numbers an item
 * @param isLeaf - is told a node's count of items, and how far their centres spread
 */
export function buildBoxTree(boxes: Float64Array, isLeaf: (count: number, spread: number) => boolean): BoxTree {
  const order = new Int32Array(boxes.length / 6).map((_, item) => item);
  const centres = [0, 2, 4].map((low) =>
    new Float64Array(order.length).map((_, i) => (boxes[6 * i + low] + boxes[6 * i + low + 1]) / 2),
  );

  function partition(first: number, end: number, along: Float64Array, cut: number): number {
    let middle = first;
    for (let i = first; i < end; i++) {
      if (along[i] >= cut) continue;
      const item = order[i];
      order[i] = order[middle];
      order[middle] = item;
      for (const values of centres) {
        const value = values[i];
        values[i] = values[middle];
        values[middle] = value;
      }
      middle++;
    }
    return middle;
  }

  function build(first: number, end: number): BoxNode {
    let [along, cut, spread] = [centres[0], 0, -1];
    for (const values of centres) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = first; i < end; i++) {
        if (values[i] < low) low = values[i];
        if (values[i] > high) high = values[i];
      }
      if (high - low > spread) [along, cut, spread] = [values, (low + high) / 2, high - low];
    }
    const box = Float64Array.of(Infinity, -Infinity, Infinity, -Infinity, Infinity, -Infinity);
    const include = (other: Float64Array, at: number): void => {
      for (let low = 0; low < 6; low += 2) {
        box[low] = Math.min(box[low], other[at + low]);
        box[low + 1] = Math.max(box[low + 1], other[at + low + 1]);
      }
    };
    if (end - first === 1 || isLeaf(end - first, spread)) {
      for (let i = first; i < end; i++) include(boxes, 6 * order[i]);
      return { box, first, end, children: [] };
    }
    let middle = partition(first, end, along, cut);
    // Items that coincide are split by their number.
    if (middle === first || middle === end) middle = (first + end) >> 1;
    const children = [build(first, middle), build(middle, end)];
    for (const child of children) include(child.box, 0);
    return { box, first, end, children };
  }

  return { root: build(0, order.length), order };
}
