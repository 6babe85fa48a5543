/** The public library. Everything here is documented in docs/library.md, and stays. */
export type { Field, FieldResult } from "./data/field.ts";
export type { Grid, GridNodes } from "./data/grid.ts";
export type { HarmonicModel, MagneticModel, Model, SurfaceModel } from "./data/harmonic-model.ts";
export type { Layer, LayerStack } from "./data/layer.ts";
export type { MagneticVector } from "./data/magnetism.ts";
export type { ForwardSource } from "./data/sources.ts";
export type { SphericalSource } from "./data/spherical-sources.ts";
export type { LevelGrid, Points, Stations } from "./data/stations.ts";
export { createEngine } from "./engine/create-engine.ts";
export type { Engine, EngineOptions } from "./engine/engine.ts";
export { type ModelFile, type ReadModelOptions, readModel } from "./formats/read-model.ts";
export { forwardLayers } from "./forward/forward-layers.ts";
export { type ForwardOptions, type ForwardResult, forwardSources } from "./forward/forward-sources.ts";
export { forwardSphere, type SphereOptions } from "./forward/sphere/forward-sphere.ts";
export { type AnalysisOptions, analyze } from "./harmonics/analyze.ts";
export type { SynthesisOptions } from "./harmonics/options.ts";
export { synthesize } from "./harmonics/synthesize.ts";
export { InputError } from "./numerics/errors.ts";
