// Runs `auto` beside Cbc and HiGHS, which solve the model that `lotflow export` writes. Each gets one thread and
// the same time. `./dev bench peers` installs them and calls this.
//
// usage: node peers.mjs BUILD_FOLDER [--time-limit SECONDS] INSTANCE...
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";

/** @typedef {{cost: number, isProved: boolean, seconds: number}} Result A cost that is not finite is no plan. */

const { values, positionals } = parseArgs({ allowPositionals: true, options: { "time-limit": { type: "string" } } });
const [build, ...instances] = positionals;
const limit = Number(values["time-limit"] ?? 10);
if (instances.length === 0 || !(limit > 0)) {
  console.error("usage: ./dev bench peers [--time-limit SECONDS] INSTANCE...");
  process.exit(2);
}
const lotflow = resolve(build, "lotflow");
const loadHighs = createRequire(resolve(build, "peers") + "/")("highs");

/** @type {(program: string, words: string[]) => string} Cbc can overrun its limit by minutes, and is then ended. */
function output(program, words) {
  const finished = spawnSync(program, words, { encoding: "utf8", timeout: 3000 * limit + 5000, killSignal: "SIGKILL", maxBuffer: 1e9 });
  if (finished.error && finished.signal === null) throw finished.error;
  if (program === lotflow && finished.status !== 0 && finished.status !== 3) throw new Error(finished.stderr);
  return finished.stdout;
}

/** @type {(solve: () => [number, boolean]) => Result} */
function timed(solve) {
  const start = performance.now();
  const [cost, isProved] = solve();
  return { cost, isProved, seconds: (performance.now() - start) / 1000 };
}

/** @type {(instance: string) => Result} */
const runAuto = (instance) =>
  timed(() => {
    const text = output(lotflow, ["solve", "--quiet", "--threads", "1", "--time-limit", `${limit}`, "--", instance]);
    return [Number(text.match(/cost (\S+)/)?.[1]), text.startsWith("optimal")];
  });

/** @type {(model: string) => Result} */
const runCbc = (model) =>
  timed(() => {
    const text = output("cbc", [model, "-seconds", `${limit}`, "-solve"]);
    return [Number(text.match(/^Objective value:\s+(\S+)/m)?.[1]), text.includes("Result - Optimal")];
  });

/** @type {(model: string) => Promise<Result>} */
async function runHighs(model) {
  const highs = await loadHighs();
  return timed(() => {
    const solution = highs.solve(readFileSync(model, "utf8"), { time_limit: limit, mip_rel_gap: 1e-6 });
    // The column `one` is 1 in any solution.
    return [solution.Columns.one?.Primal > 0.5 ? solution.ObjectiveValue : NaN, solution.Status === "Optimal"];
  });
}

/** @type {(result: Result, best: number) => string} */
function cell({ cost, isProved, seconds }, best) {
  const above = cost > best * (1 + 1e-6) ? ` (+${(100 * (cost / best - 1)).toFixed(2)} %)` : "";
  const found = Number.isFinite(cost) ? `${Number(cost.toPrecision(7))}${above}${isProved ? ", proved" : ""}` : "no plan";
  return `${found}, ${seconds.toFixed(1)} s`;
}

const folder = mkdtempSync(join(tmpdir(), "lotflow-peers-"));
try {
  console.log("| instance | `auto` | Cbc | HiGHS |\n| --- | --- | --- | --- |");
  for (const instance of instances) {
    const [lp, mps] = ["model.lp", "model.mps"].map((name) => join(folder, name));
    for (const model of [lp, mps]) output(lotflow, ["export", "-o", model, "--", instance]);
    const results = [runAuto(instance), runCbc(mps), await runHighs(lp)];
    const best = Math.min(...results.map(({ cost }) => cost).filter(Number.isFinite));
    console.log(`| ${basename(instance, ".json")} | ${results.map((result) => cell(result, best)).join(" | ")} |`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
