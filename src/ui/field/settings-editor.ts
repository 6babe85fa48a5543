import { changeField } from "../../project/edits.ts";
import type { FieldChoices } from "../../project/field-choices.ts";
import type { FieldSettings } from "../../project/project.ts";
import type { App } from "../app.ts";
import type { Binding } from "../widgets/form.ts";

/** What the inspector's controls share. The getters read signals. */
export class SettingsEditor {
  readonly app: App;

  constructor(app: App) {
    this.app = app;
  }

  get choices(): FieldChoices | undefined {
    return this.app.field.choices.value;
  }

  /** As they apply to the model and the functional. */
  get settings(): FieldSettings | undefined {
    return this.app.field.request.value?.settings;
  }

  change(values: Partial<FieldSettings>, gesture?: object): void {
    this.app.bench.history.apply(changeField(values), gesture);
  }

  /** For a control that is shown only where the setting applies. */
  bind<Name extends keyof FieldSettings>(
    name: Name,
    applies: (choices: FieldChoices) => unknown = () => true,
  ): Binding<NonNullable<FieldSettings[Name]>> {
    return {
      get: () => (this.choices && applies(this.choices) ? (this.settings?.[name] ?? undefined) : undefined),
      set: (value, gesture) => this.change({ [name]: value }, gesture),
    };
  }

  /** For a list whose first option, "", leaves the setting out. */
  bindOptional<Name extends "terrain" | "loveNumbers" | "tideSystem" | "derivativesOf">(
    name: Name,
    applies: (choices: FieldChoices) => unknown,
  ): Binding<string> {
    return {
      get: () => (this.choices && applies(this.choices) ? (this.settings?.[name] ?? "") : undefined),
      set: (value) => this.change({ [name]: value || undefined }),
    };
  }
}

/** Options for `Form.choice` from entries of the project. */
export function namesById(entries: readonly { id: string; name: string }[] = []): Record<string, string> {
  return Object.fromEntries(entries.map(({ id, name }) => [id, name]));
}
