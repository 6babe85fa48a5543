/** Plumbline beside its peers. Their runs alternate, so that both meet the same load on the machine. */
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
  readonly peer: Peer;
  readonly theirs: () => Measurement;
  /** The least that the peer's time over ours should be. */
  readonly target: number;
  /** The same results as the peer's, and how closely. Absent where the peer computes something else. */
  readonly check?: { readonly tolerance: number; readonly samples?: () => readonly number[] };
}

const versusSharp = { peerName: "libsharp on a sphere, all cores", peer: LIBSHARP, theirs: sharpGrid };
const versusGmt = {
  peerName: `gmt gravprisms, scaled from ${GMT_SIZE} × ${GMT_SIZE}`,
  peer: GMT,
  theirs: (): Measurement => gravprisms(GMT_SIZE, 256),
};

const COMPARISONS: readonly Comparison[] = [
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
  {
    work: "256 × 256 layer, first result",
    ours: () => measure("layer", 256),
    ...versusGmt,
    target: 1000,
    check: { tolerance: 1e-6, samples: () => measure("layer", GMT_SIZE).samples },
  },
  { work: "The same after a brush stroke", ours: () => measure("stroke", 256), ...versusGmt, target: 15_000 },
];

function describeRatio(speedUp: number): string {
  return speedUp >= 1 ? `${figure(speedUp)}× faster` : `${figure(1 / speedUp)}× its time`;
}

function compare({ work, ours, peerName, peer, theirs, target, check }: Comparison): string[] {
  console.error(`${work}, beside ${peerName}…`);
  const hasPeer = makeReady(peer);
  const runs = Array.from({ length: REPEATS }, () => ({ own: ours(), other: hasPeer ? theirs() : undefined }));
  const [{ own, other }] = runs;
  const ourTime = median(runs.map((run) => run.own.seconds));
  const start = [
    work,
    duration(ourTime),
    megabytes(Math.max(...runs.map((run) => run.own.peakBytes ?? NaN))),
    peerName,
  ];
  if (!other) return [...start, `not run: install ${peer.debianPackages.join(" and ")}`, "", "", ""];

  const difference = check && disagreement(check.samples?.() ?? own.samples, other.samples);
  if (check && !(Number(difference) <= check.tolerance))
    throw new Error(`${work}: the results differ from the peer's by ${difference}.`);
  const theirTime = median(runs.map((run) => run.other?.seconds ?? NaN));
  const verdict = `${target === 1 ? "no slower" : describeRatio(target)}: ${theirTime / ourTime >= target ? "met" : "MISSED"}`;
  return [
    ...start,
    duration(theirTime),
    describeRatio(theirTime / ourTime),
    verdict,
    difference?.toExponential(0) ?? "",
  ];
}

export function benchPeers(): void {
  const header = ["Work", "Plumbline", "Peak memory", "Peer", "Its time", "Ratio", "Target", "Results differ by"];
  printTable(`Beside the peers (median of ${REPEATS})`, header, COMPARISONS.map(compare));
}
