import { type HarmonicModel, isGravityModel, type Model } from "../../data/harmonic-model.ts";
import type { NamedMesh } from "../../formats/format.ts";
import type { NamedFile } from "../../formats/registry.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import type { DataEntry, ModelEntry } from "../entry-types.ts";
import { sameInput } from "../evaluation/same-input.ts";
import { checksumOf } from "../file/checksum.ts";
import type { ModelReference } from "../project.ts";
import { storedModel } from "../storage/model-store.ts";
import type { ImageFile } from "./image-file.ts";

/** What stands behind a `DataEntry`. */
export type Data<Kind extends DataEntry["kind"] = DataEntry["kind"]> = Extract<NamedFile | ImageFile, { kind: Kind }>;

export class MissingModel extends InputError {
  constructor({ name, source }: ModelEntry) {
    super(`This needs ${name}, which the project names but does not hold. Supply its file, ${source}.`);
  }
}

/** The numbers behind the project's entries, by id. */
export class Holdings {
  readonly #models = new Map<string, Model>();
  readonly #data = new Map<string, Data>();
  /** The methods cache by identity, so the same reference must give the same object. */
  readonly #adjusted = new Map<string, { reference: ModelReference; model: Model }>();
  /** Models that a project names, and that the user has yet to supply. */
  readonly #missing = new Map<string, ModelEntry>();
  readonly #checksums = new Map<string, string>();

  /** The same id means the same content, which the engine may hold already. */
  addModel(id: string, model: Model): void {
    if (!this.#models.has(id)) this.#models.set(id, model);
    this.#missing.delete(id);
  }

  hasModel(id: string): boolean {
    return this.#models.has(id);
  }

  /** Notes a model that a project names by its checksum. */
  expect(entry: ModelEntry, checksum: string | undefined, isMissing: boolean): void {
    if (checksum && !this.#checksums.has(entry.id)) this.#checksums.set(entry.id, checksum);
    if (isMissing) this.#missing.set(entry.id, entry);
  }

  isMissing(id: string): boolean {
    return this.#missing.has(id);
  }

  /** The id of the missing model that has these very numbers, if one has. */
  async missingId(model: Model, task: Task): Promise<string | undefined> {
    const alike = [...this.#missing.values()].filter(({ maxDegree }) => maxDegree === model.maxDegree);
    const checksum = alike.length > 0 && (await checksumOf(model, task));
    return alike.find(({ id }) => this.#checksums.get(id) === checksum)?.id;
  }

  /** Undefined where neither the numbers nor their checksum are known. A stored model does not stay in memory for it. */
  async checksum(id: string, task: Task): Promise<string | undefined> {
    const model = !this.#checksums.has(id) && (await this.#find(id));
    if (model) this.#checksums.set(id, await checksumOf(model, task));
    return this.#checksums.get(id);
  }

  /** The meshes that a voxel model may belong to. */
  meshes(ids: readonly string[]): NamedMesh[] {
    const files = ids.flatMap((id) => this.#data.get(id) ?? []).filter((data) => data.kind === "voxels");
    return [...new Map(files.map(({ mesh, name, meshName = name }) => [meshName, { name: meshName, mesh }])).values()];
  }

  addData(id: string, data: Data): void {
    if (!this.#data.has(id)) this.#data.set(id, data);
  }

  hasData(id: string): boolean {
    return this.#data.has(id);
  }

  data<Kind extends DataEntry["kind"]>(id: string, kind: Kind): Data<Kind> {
    const data = this.#data.get(id);
    if (data?.kind !== kind) throw new Error(`The data ${id} are no longer loaded.`);
    return data as Data<Kind>;
  }

  /** The model as it was read: from memory, or else from the browser's storage. */
  async coefficients({ id, name }: { id: string; name: string }): Promise<Model> {
    const model = await this.#find(id);
    const missing = this.#missing.get(id);
    if (!model && missing) throw new MissingModel(missing);
    if (!model) {
      throw new InputError(
        `${name} is no longer in the browser's storage; another tab may have removed it. Open its file again.`,
      );
    }
    this.addModel(id, model);
    return this.#models.get(id) as Model;
  }

  /** The model with the constants and the geoid correction that the project gives it. */
  async model(reference: ModelReference): Promise<Model> {
    const known = this.#adjusted.get(reference.id);
    if (known && sameInput(known.reference, reference)) return known.model;
    const model = await this.#adjust(await this.coefficients(reference), reference);
    this.#adjusted.set(reference.id, { reference, model });
    return model;
  }

  /** Returns the model that it held under this id, if any. */
  release(id: string): Model | undefined {
    const model = this.#models.get(id);
    for (const held of [this.#models, this.#data, this.#adjusted, this.#missing]) held.delete(id);
    return model;
  }

  async #find(id: string): Promise<Model | undefined> {
    return this.#models.get(id) ?? (await storedModel(id).catch(() => undefined));
  }

  async #adjust(model: Model, { name, gm, radius, tideSystem, correction }: ModelReference): Promise<Model> {
    if (!isGravityModel(model)) return model.kind === "magnetic" ? { ...model, radius } : model;
    const geoidCorrection = correction ? await this.#correction(name, correction) : model.geoidCorrection;
    return { ...model, gm: gm ?? model.gm, radius, tideSystem, geoidCorrection };
  }

  async #correction(
    modelName: string,
    { series, scale, offset }: NonNullable<ModelReference["correction"]>,
  ): Promise<HarmonicModel["geoidCorrection"]> {
    const { maxDegree, c, s } = await this.coefficients({ id: series, name: `The geoid correction of ${modelName}` });
    const inMetres = (values: Float64Array): Float64Array =>
      scale === 1 ? values : values.map((value) => value * scale);
    return { maxDegree, c: inMetres(c), s: inMetres(s), offset };
  }
}
