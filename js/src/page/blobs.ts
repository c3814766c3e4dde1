/** Reads the values that `views/export/page.py` packs into a page. */

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export async function unpack<T>(base64: string): Promise<T> {
  const inflating = new Blob([bytesOf(base64)])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"));
  const whole = await new Response(inflating).arrayBuffer();
  const length = new DataView(whole).getUint32(0, true);
  const buffers = new Uint8Array(whole, 4 + length);
  // Not a reviver of JSON.parse, which is several times slower on long lists of texts.
  const restore = (value: unknown): unknown => {
    if (value == null || typeof value !== "object") return value;
    if (Array.isArray(value)) return value.map(restore);
    const entries = Object.entries(value);
    return Object.fromEntries(
      entries.map(([key, item]) => [
        key,
        key === "buffer" && item?.$bytes ? buffers.subarray(...item.$bytes) : restore(item),
      ]),
    );
  };
  return restore(JSON.parse(new TextDecoder().decode(new Uint8Array(whole, 4, length)))) as T;
}

export function openBlob<T>(number: number): Promise<T> {
  return unpack(document.getElementById(`perclust-blob-${number}`)?.textContent ?? "");
}
