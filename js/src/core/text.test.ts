import { expect, test } from "vitest";
import { shortenedName } from "./text";

test.each([
  ["public_record_bankrupt ≥ 1", 26, "public_record_bankrupt ≥ 1"],
  ["public_record_bankrupt ≥ 1", 21, "public_r…bankrupt ≥ 1"],
  ["2 ≤ open_credit_lines ≤ 17", 20, "2 ≤ open_…lines ≤ 17"],
  ["months_since_late is missing", 20, "mont…late is missing"],
  ["voice_mail_plan yes", 15, "voice…_plan yes"],
  ["number_of_terms = 60", 1, "num…rms = 60"],
  ["2020-01-01 ≤ day ≤ 2020-02-01", 10, "2020-01-01 ≤ day ≤ 2020-02-01"],
  ["matrix, function, vector", 17, "matrix, function…"],
  ["debt_consolidation", 10, "debt_cons…"],
])("%s keeps its meaning in %i letters", (name, room, expected) => {
  expect(shortenedName(name, room, (text) => text.length)).toBe(expected);
});
