/** Copy text. Resolves to what to say above it: a page served without HTTPS has no clipboard. */
export async function copyText(text: string): Promise<string> {
  const isDone = await navigator.clipboard?.writeText(text).then(
    () => true,
    () => false,
  );
  return isDone ? "Copied to the clipboard:" : "Select and copy:";
}
