import { signal } from "@preact/signals-core";
import { format } from "d3";
import { RADIANS_PER_DEGREE } from "../../geodesy/units.ts";
import { describeModels, describeRequest } from "../field/describe.ts";
import { angle, distance } from "../format.ts";
import { checkBox } from "./controls.ts";
import { lineChart } from "./line-chart.ts";
import { type ChartTab, followJob, needsCoefficients, needsDegreeSum, type TabContent, without } from "./tab.ts";
import { triangleChart } from "./triangle-chart.ts";

export const TRIANGLE_TAB: ChartTab = {
  label: "Triangle",
  obstacle: needsCoefficients,
  create(context): TabContent {
    const followed = followJob(
      context,
      "triangle",
      ({ request, notes }) => ({ request, notes: without(notes, request.settings.functional, "ellipsoid") }),
      ({ request, notes }, triangle) => {
        const { model } = request;
        const isMagnetic = model.kind === "magnetic";
        const thinned = triangle.stride > 1 ? `; one in ${triangle.stride} of the degrees and orders` : "";
        return triangleChart({
          name: `${model.name} coefficients`,
          title: "Coefficients",
          subtitle: describeModels(request),
          notes: { ...notes, coefficients: (isMagnetic ? "Schmidt semi-normalised" : "4π-normalised") + thinned },
          triangle,
          letters: isMagnetic ? ["g", "h"] : ["C", "S"],
          unit: isMagnetic ? "nT" : model.unit,
        });
      },
    );
    return { ...followed, controls: [] };
  },
};

export const COVARIANCE_TAB: ChartTab = {
  label: "Covariance",
  obstacle: (request) => needsDegreeSum(request, "covariance function"),
  create(context): TabContent {
    const isWhole = signal(false);
    const followed = followJob(
      context,
      "covariance",
      (subject) => ({ ...subject, isWhole: isWhole.value }),
      ({ request, label, notes }, { unit, distances, values, correlationLength }) => {
        const onGround = (degrees: number): string => distance(degrees * RADIANS_PER_DEGREE * request.model.radius);
        return lineChart({
          name: `${request.model.name} covariance`,
          title: `Covariance function: ${label}`,
          subtitle: describeRequest(request),
          notes: { ...notes, covariance: "isotropic, over the model's reference sphere raised by the height" },
          x: { label: "Spherical distance", unit: "°" },
          y: { label: "Covariance", unit },
          curves: [{ label: "Covariance", x: distances, y: values, colour: 0 }],
          marks: correlationLength
            ? [
                {
                  x: correlationLength,
                  label: `Half the variance at ${angle(correlationLength)}, ${onGround(correlationLength)}`,
                },
              ]
            : [],
          heading: (degrees) => `${format(".4~r")(degrees)}° · ${onGround(degrees)}`,
        });
      },
    );
    return { ...followed, controls: [checkBox("Out to 180°", isWhole)] };
  },
};
