/** What `surfaceField` gives for each face, in this order. */
export const SURFACE_FIELDS = [
  { name: "gravity", unit: "mGal", description: "Strength of the attraction plus the centrifugal acceleration" },
  {
    name: "potential",
    unit: "m²/s²",
    description: "Gravitational plus centrifugal potential; highest at the lowest ground",
  },
  {
    name: "slope",
    unit: "degrees",
    description: "Angle between gravity and the inward normal; above 90, loose matter lifts off",
  },
  { name: "g_e", unit: "mGal", description: "Gravity along +x" },
  { name: "g_n", unit: "mGal", description: "Gravity along +y" },
  { name: "g_z", unit: "mGal", description: "Gravity along −z" },
  { name: "area", unit: "m²", description: "Area of the face" },
] as const;
