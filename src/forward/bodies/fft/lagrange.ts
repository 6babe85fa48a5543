/** The polynomials that are 1 at one node and 0 at the others. */
export class LagrangeBasis {
  /** Their values at the last place moved to. */
  readonly shares: Float64Array;
  readonly #scales: Float64Array;

  constructor(readonly nodes: Float64Array) {
    this.shares = new Float64Array(nodes.length);
    this.#scales = nodes.map((node, i) =>
      nodes.reduce((scale, other, j) => (i === j ? scale : scale / (node - other)), 1),
    );
  }

  moveTo(place: number): void {
    const { nodes, shares } = this;
    for (let i = 0, before = 1; i < nodes.length; before *= place - nodes[i++]) shares[i] = this.#scales[i] * before;
    for (let i = nodes.length - 1, after = 1; i >= 0; after *= place - nodes[i--]) shares[i] *= after;
  }
}
