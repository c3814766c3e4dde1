/** Reads what Python sends: JSON in which each array is `{dtype, shape, buffer}`. */

const ARRAYS = {
  uint8: Uint8Array,
  int8: Int8Array,
  uint16: Uint16Array,
  int16: Int16Array,
  uint32: Uint32Array,
  int32: Int32Array,
  float32: Float32Array,
  float64: Float64Array,
};

interface WireArray {
  dtype: keyof typeof ARRAYS;
  buffer: ArrayBufferView | ArrayBuffer;
}

function isWireArray(value: object): value is WireArray {
  if (!("dtype" in value && "buffer" in value)) return false;
  return ArrayBuffer.isView(value.buffer) || value.buffer instanceof ArrayBuffer;
}

/** The same value with flat typed arrays in place of wire arrays. */
export function decode(value: unknown): unknown {
  // In JupyterLite, None arrives as undefined or as a missing key. So always compare by `== null`.
  if (value == null || typeof value !== "object") return value ?? null;
  if (ArrayBuffer.isView(value)) return value;
  if (Array.isArray(value)) return value.map(decode);
  if (isWireArray(value)) {
    const source = value.buffer;
    // A host may hand over a view at any offset, and typed arrays need alignment: so copy.
    const bytes = ArrayBuffer.isView(source)
      ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength).slice()
      : new Uint8Array(source);
    return new ARRAYS[value.dtype](bytes.buffer);
  }
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, decode(item)]));
}
