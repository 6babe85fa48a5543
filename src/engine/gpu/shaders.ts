import cropPlanes from "../../../shaders/crop_planes.wgsl";
import faces from "../../../shaders/faces.wgsl";
import fft from "../../../shaders/fft.wgsl";
import legendre from "../../../shaders/legendre.wgsl";
import multiplySpectra from "../../../shaders/multiply_spectra.wgsl";
import padPlanes from "../../../shaders/pad_planes.wgsl";
import pointMasses from "../../../shaders/point_masses.wgsl";
import prisms from "../../../shaders/prisms.wgsl";
import projectHarmonics from "../../../shaders/project_harmonics.wgsl";
import spreadOrders from "../../../shaders/spread_orders.wgsl";
import spreadProducts from "../../../shaders/spread_products.wgsl";
import sumAtLongitude from "../../../shaders/sum_at_longitude.wgsl";
import sumProducts from "../../../shaders/sum_products.wgsl";
import writeRows from "../../../shaders/write_rows.wgsl";

/** Each takes a uniform of whole numbers at binding 0, and storage buffers after it. */
export const SHADERS = {
  cropPlanes,
  faces,
  fft,
  legendre,
  multiplySpectra,
  padPlanes,
  pointMasses,
  prisms,
  projectHarmonics,
  spreadOrders,
  spreadProducts,
  sumAtLongitude,
  sumProducts,
  writeRows,
};

export type ShaderName = keyof typeof SHADERS;
