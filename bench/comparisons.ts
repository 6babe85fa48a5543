/** Plumbline beside its peers. Their runs alternate, so that both meet the same load on the machine. */
import { SAMPLED_STATIONS, ZONE_TOLERANCE } from "./forward-workloads.ts";
import { scatteredPoints } from "./inputs.ts";
import { disagreement, type Measurement, median } from "./measurement.ts";
import {
  GEOGRAPHICLIB,
  GMT,
  geographicLib,
  geographicLibGrid,
  gravprisms,
  LIBSHARP,
  MAWK,
  makeReady,
  mawkSums,
  type Peer,
  sharpGrid,
} from "./peers.ts";
import { duration, figure, megabytes, printTable } from "./table.ts";
import { COMPARED_POINTS, measure, POINT_COUNT } from "./workloads.ts";

const REPEATS = 5;
const GMT_SIZE = 64;

interface Comparison {
  readonly work: string;
  readonly ours: () => Measurement;
  readonly peerName: string;
  /** Absent where Plumbline's own direct sum is the peer. */
  readonly peer?: Peer;
  readonly theirs: () => Measurement;
  /** The least that the peer's time over ours should be. */
  readonly target?: number;
  readonly repeats?: number;
  /** The same results as the peer's, and how closely. Absent where the peer computes something else. */
  readonly check?: { readonly tolerance: number; readonly samples?: () => readonly number[] };
}

const versusSharp = { peerName: "libsharp on a sphere, all cores", peer: LIBSHARP, theirs: sharpGrid };
const versusGmt = {
  peerName: `gmt gravprisms, scaled from ${GMT_SIZE} × ${GMT_SIZE}`,
  peer: GMT,
  theirs: (): Measurement => gravprisms(GMT_SIZE, 256),
};

const FIELD_COMPARISONS: readonly Comparison[] = [
  {
    work: "Degree 2190, global 5′ grid, on a sphere",
    ours: () => measure("sphere"),
    ...versusSharp,
    target: 1 / 4,
    check: { tolerance: 1e-10 },
  },
  { work: "The same on the ellipsoid", ours: () => measure("ellipsoid"), ...versusSharp, target: 1 / 7 },
  {
    work: "The same on the ellipsoid",
    ours: () => measure("ellipsoid"),
    peerName: "GeographicLib `Circle`, one core, scaled from 24 rows",
    peer: GEOGRAPHICLIB,
    theirs: geographicLibGrid,
    target: 60,
    check: { tolerance: 1e-10 },
  },
  {
    work: `Degree 2190, ${POINT_COUNT} scattered points`,
    ours: () => measure("points"),
    peerName: `GeographicLib, one core, scaled from ${COMPARED_POINTS} points`,
    peer: GEOGRAPHICLIB,
    theirs: () => geographicLib(scatteredPoints(COMPARED_POINTS), 1, POINT_COUNT),
    target: 5,
    check: { tolerance: 1e-10 },
  },
  {
    work: "Reading a 250 MB `.gfc`",
    ours: () => measure("reading"),
    peerName: "mawk summing C and S",
    peer: MAWK,
    theirs: mawkSums,
    target: 1,
    check: { tolerance: 1e-14 },
  },
];

const OWN_SUM = `Plumbline's direct sum, scaled from ${SAMPLED_STATIONS} stations`;

const FORWARD_COMPARISONS: readonly Comparison[] = [
  {
    work: "256 × 256 layer, first result",
    ours: () => measure("layer", 256),
    ...versusGmt,
    target: 1000,
    check: { tolerance: 1e-6, samples: () => measure("layer", GMT_SIZE).samples },
  },
  { work: "The same after a brush stroke", ours: () => measure("stroke", 256), ...versusGmt, target: 15_000 },
  {
    work: `Direct sum of ${GMT_SIZE ** 2} prisms at as many stations`,
    ours: () => measure("prisms", GMT_SIZE),
    peerName: "gmt gravprisms",
    peer: GMT,
    theirs: () => gravprisms(GMT_SIZE, GMT_SIZE),
    target: 3,
    check: { tolerance: 1e-9 },
  },
  {
    work: `${256 ** 2} prisms at as many stations, in zones to ${ZONE_TOLERANCE}`,
    ours: () => measure("zones", 256),
    peerName: OWN_SUM,
    theirs: () => measure("withoutZones", 256),
    check: { tolerance: ZONE_TOLERANCE },
  },
  ...["`g_z`", "`total_field`"].map((field, isMagnetic) => ({
    work: `Hogue's 1,296,000 voxels at 54,000 stations, ${field}`,
    ours: () => measure("voxels", isMagnetic),
    peerName: OWN_SUM,
    theirs: () => measure("voxelsDirectly", isMagnetic),
    target: 1000,
    check: { tolerance: 1e-12 },
    repeats: 3,
  })),
  {
    work: "Ouyang's 360 × 720 × 10 tesseroids at 259,200 stations",
    ours: () => measure("tesseroids"),
    peerName: OWN_SUM,
    theirs: () => measure("tesseroidsDirectly"),
    target: 1000,
    check: { tolerance: 2e-6 },
    repeats: 3,
  },
];

function describeRatio(speedUp: number): string {
  return speedUp >= 1 ? `${figure(speedUp)}× faster` : `${figure(1 / speedUp)}× its time`;
}

function compare({ work, ours, peerName, peer, theirs, target, check, repeats = REPEATS }: Comparison): string[] {
  console.error(`${work}, beside ${peerName}…`);
  const hasPeer = !peer || makeReady(peer);
  const runs = Array.from({ length: repeats }, () => ({ own: ours(), other: hasPeer ? theirs() : undefined }));
  const [{ own, other }] = runs;
  const ourTime = median(runs.map((run) => run.own.seconds));
  const start = [
    work,
    duration(ourTime),
    megabytes(Math.max(...runs.map((run) => run.own.peakBytes ?? NaN))),
    peerName,
  ];
  if (!other) return [...start, `not run: install ${peer?.debianPackages.join(" and ")}`, "", "", ""];

  const difference = check && disagreement(check.samples?.() ?? own.samples, other.samples);
  if (check && !(Number(difference) <= check.tolerance))
    throw new Error(`${work}: the results differ from the peer's by ${difference}.`);
  const theirTime = median(runs.map((run) => run.other?.seconds ?? NaN));
  const aim = target && (target === 1 ? "no slower" : describeRatio(target));
  const verdict = target ? `${aim}: ${theirTime / ourTime >= target ? "met" : "MISSED"}` : "";
  return [
    ...start,
    duration(theirTime),
    describeRatio(theirTime / ourTime),
    verdict,
    difference?.toExponential(0) ?? "",
  ];
}

function printComparisons(title: string, comparisons: readonly Comparison[]): void {
  const header = ["Work", "Plumbline", "Peak memory", "Peer", "Its time", "Ratio", "Target", "Relative difference"];
  printTable(title, header, comparisons.map(compare));
}

export const benchPeers = (): void => printComparisons(`Harmonic models (median of ${REPEATS})`, FIELD_COMPARISONS);

export const benchForward = (): void =>
  printComparisons(`Forward models (median of ${REPEATS}; of 3 for voxels and tesseroids)`, FORWARD_COMPARISONS);
