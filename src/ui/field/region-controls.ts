import type { Region } from "../../data/grid.ts";
import type { Binding, Form } from "../widgets/form.ts";

const LIMITS = {
  west: { label: "West, °", reach: 360 },
  east: { label: "East, °", reach: 360 },
  south: { label: "South, °", reach: 90 },
  north: { label: "North, °", reach: 90 },
} as const;

/** Adds a box for each limit of a region. */
export function addRegionControls(form: Form, region: Binding<Region>): Form {
  for (const [side, { label, reach }] of Object.entries(LIMITS)) {
    const limit: Binding<number> = {
      get(): number | undefined {
        const degrees = region.get()?.[side as keyof Region];
        return degrees && Number(degrees.toFixed(8));
      },
      set: (degrees, gesture) => region.set({ ...(region.get() as Region), [side]: degrees }, gesture),
    };
    form.number(label, limit, { min: -reach, max: reach });
  }
  return form;
}
