import combineColumns from "../../../shaders/combine_columns.wgsl";
import cropPlanes from "../../../shaders/crop_planes.wgsl";
import dotColumns from "../../../shaders/dot_columns.wgsl";
import faces from "../../../shaders/faces.wgsl";
import fft from "../../../shaders/fft.wgsl";
import legendre from "../../../shaders/legendre.wgsl";
import multiplySpectra from "../../../shaders/multiply_spectra.wgsl";
import normalizeVector from "../../../shaders/normalize_vector.wgsl";
import padPlanes from "../../../shaders/pad_planes.wgsl";
import pointMasses from "../../../shaders/point_masses.wgsl";
import prisms from "../../../shaders/prisms.wgsl";
import projectHarmonics from "../../../shaders/project_harmonics.wgsl";
import sparseProduct from "../../../shaders/sparse_product.wgsl";
import spreadOrders from "../../../shaders/spread_orders.wgsl";
import spreadProducts from "../../../shaders/spread_products.wgsl";
import sumAtLongitude from "../../../shaders/sum_at_longitude.wgsl";
import sumProducts from "../../../shaders/sum_products.wgsl";
import weighVector from "../../../shaders/weigh_vector.wgsl";
import writeRows from "../../../shaders/write_rows.wgsl";

/** Only inversions use these, so they are compiled and checked then, and not as an engine starts. */
export const ALGEBRA_SHADERS = { combineColumns, dotColumns, normalizeVector, sparseProduct, weighVector };

/** Each takes a uniform of whole numbers at binding 0, and storage buffers after it. */
export const SHADERS = {
  ...ALGEBRA_SHADERS,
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
