export const TIDE_SYSTEMS = ["tide_free", "zero_tide", "mean_tide"] as const;

/** How the permanent tide of the Sun and Moon enters a model or a result. */
export type TideSystem = (typeof TIDE_SYSTEMS)[number];

/** The direct permanent tide, as a normalised C̄20 of the Earth. Its potential grows with r². */
export const DIRECT_TIDE_C20 = -1.39119e-8;

/** The Earth's permanent deformation, k = 0.3 times the direct tide, rounded as ICGEM rounds it. */
export const DEFORMATION_C20 = -4.17e-9;
