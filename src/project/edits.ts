/** Changes to the project, as pure functions. */
import type { Edit, FieldSettings, ModelEntry } from "./project.ts";
import type { LayerProperty, LayerSpec, PropertyName } from "./study/layers.ts";
import type { Study } from "./study/study.ts";

export function addModel(model: ModelEntry): Edit {
  return (project) => ({ ...project, models: [...project.models, model], activeModel: model.id });
}

export function selectModel(id: string): Edit {
  return (project) => (project.activeModel === id ? project : { ...project, activeModel: id });
}

export function removeModel(id: string): Edit {
  return (project) => {
    const models = project.models.filter((model) => model.id !== id);
    return { ...project, models, activeModel: project.activeModel === id ? models.at(-1)?.id : project.activeModel };
  };
}

export function changeModel(id: string, change: Partial<Pick<ModelEntry, "gm" | "radius" | "tideSystem">>): Edit {
  return (project) => ({
    ...project,
    models: project.models.map((model) => (model.id === id ? { ...model, ...change } : model)),
  });
}

export function changeField(change: Partial<FieldSettings>): Edit {
  return (project) => ({ ...project, field: { ...project.field, ...change } });
}

export function setStudy(study: Study): Edit {
  return (project) => ({ ...project, study });
}

export function editStudy(edit: (study: Study) => Study): Edit {
  return (project) => (project.study ? { ...project, study: edit(project.study) } : project);
}

export function changeStudy(change: Partial<Omit<Study, "region" | "cellSize">>): Edit {
  return editStudy((study) => ({ ...study, ...change }));
}

export function addLayer(layer: LayerSpec): Edit {
  return editStudy((study) => ({ ...study, layers: [...study.layers, layer] }));
}

export function removeLayer(id: number): Edit {
  return editStudy((study) => ({ ...study, layers: study.layers.filter((layer) => layer.id !== id) }));
}

function editLayer(id: number, edit: (layer: LayerSpec) => LayerSpec): Edit {
  return editStudy((study) => ({
    ...study,
    layers: study.layers.map((layer) => (layer.id === id ? edit(layer) : layer)),
  }));
}

export function changeLayer(id: number, change: Partial<Omit<LayerSpec, "id">>): Edit {
  return editLayer(id, (layer) => ({ ...layer, ...change }));
}

export function changeProperty(id: number, name: PropertyName, change: Partial<LayerProperty>): Edit {
  return editLayer(id, (layer) => ({ ...layer, [name]: { ...layer[name], ...change } }));
}
