import cropPlane from "../../../shaders/crop_plane.wgsl";
import fft from "../../../shaders/fft.wgsl";
import legendre from "../../../shaders/legendre.wgsl";
import multiplySpectra from "../../../shaders/multiply_spectra.wgsl";
import padPlanes from "../../../shaders/pad_planes.wgsl";
import prisms from "../../../shaders/prisms.wgsl";
import projectHarmonics from "../../../shaders/project_harmonics.wgsl";
import spreadOrders from "../../../shaders/spread_orders.wgsl";
import sumAtLongitude from "../../../shaders/sum_at_longitude.wgsl";
import sumProducts from "../../../shaders/sum_products.wgsl";
import writeRows from "../../../shaders/write_rows.wgsl";

/** Each takes a uniform of whole numbers at binding 0, and storage buffers after it. */
export const SHADERS = {
  cropPlane,
  fft,
  legendre,
  multiplySpectra,
  padPlanes,
  prisms,
  projectHarmonics,
  spreadOrders,
  sumAtLongitude,
  sumProducts,
  writeRows,
};

export type ShaderName = keyof typeof SHADERS;
