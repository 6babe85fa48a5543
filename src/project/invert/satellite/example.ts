import { BUILT_IN_EARTH } from "../../built-in.ts";
import { selectModel } from "../../edits.ts";
import type { Edit } from "../../project.ts";
import { changeSatellite, USUAL_SATELLITE } from "./settings.ts";

export async function satelliteExample(): Promise<Edit> {
  return (project) => changeSatellite(USUAL_SATELLITE)(selectModel(BUILT_IN_EARTH.id)(project));
}
