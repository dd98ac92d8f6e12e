// The library runs here, so that a large file never freezes the page.

import load, * as library from "#library";
import { messageOf } from "./protocol";
import type { Jobs, Reply, Request, Scene, Shape, Table } from "./protocol";

const METHODS = {
  through: library.Method.Through,
  within: library.Method.Within,
  rounded: library.Method.Rounded,
};
/** The teeth of a comb and the rungs of a ribbon: a few pixels apart, within bounds. */
const STATIONS = { flatnessesApart: 18, least: 400, most: 4000 };
/** Enough rows that the marker, which moves straight between them, stays on the path. */
const MOTION_ROWS = { least: 1500, perSegment: 4, most: 50_000 };

/** The last result of a costly step, so that moving one slider repeats only what depends on it. */
class Latest {
  private entry: { key: string; paths: library.Paths } | null = null;

  get(inputs: unknown[], compute: () => library.Paths): library.Paths {
    const key = JSON.stringify(inputs);
    if (this.entry?.key !== key) {
      const paths = compute();
      this.entry?.paths.free();
      this.entry = { key, paths };
    }
    return this.entry.paths;
  }
}

let drawing: library.Paths | undefined;
const latestPaths = new Latest();
const latestOffsets = new Latest();

function keyOf(shape: Shape): unknown[] {
  return [shape.revision, shape.isClosed, shape.method, shape.tolerance];
}

function pathsOf(shape: Shape): library.Paths {
  const { points, isClosed, method, tolerance } = shape;
  if (points) {
    const fit = (): library.Paths =>
      library.Paths.fit(points, isClosed, METHODS[method], tolerance);
    return latestPaths.get(keyOf(shape), fit);
  }
  const drawn = drawing;
  if (!drawn) throw new Error("no drawing is open");
  return method === "within"
    ? latestPaths.get(keyOf(shape), () => drawn.smoothed(tolerance))
    : drawn;
}

/** Moves a table out of the library's memory. */
function take(table: library.Table, width: number): Table {
  const { values, ends } = table;
  table.free();
  return { values, ends, width };
}

const jobs: Jobs = {
  open({ bytes, columns }) {
    const contents = library.read(bytes, columns);
    const { points, paths, notes } = contents;
    contents.free();
    if (paths) {
      drawing?.free();
      drawing = paths;
    }
    return { points, isDrawing: paths !== undefined, notes };
  },

  scene({ shape, settings, flatness }): Scene {
    const start = performance.now();
    const paths = pathsOf(shape);
    const { length, unit, pathCount, segmentCount, notes } = paths;
    const offsets = (): Table | null => {
      try {
        // Points are dragged, so their offsets are no finer than the picture. A drawing's last
        // through every zoom.
        const tolerance = shape.points ? flatness : undefined;
        const key = [...keyOf(shape), settings.offset, tolerance];
        const found = latestOffsets.get(key, () => paths.offsets(settings.offset, tolerance));
        return take(found.outline(flatness), 3);
      } catch (error) {
        // The path is still worth showing.
        notes.push(`no offsets: ${messageOf(error)}`);
        return null;
      }
    };
    const { flatnessesApart, least, most } = STATIONS;
    const stations = Math.min(Math.max(length / (flatnessesApart * flatness), least), most);
    const ribbon = (kind: library.FrameKind): Table => take(paths.normals(kind, stations), 6);
    const { Frenet, TwistFree } = library.FrameKind;
    const isPlan = settings.view === "plan";
    if (pathCount > 1) notes.push("each path is timed from rest to rest, with no travel between");
    return {
      length,
      unit,
      pathCount,
      segmentCount,
      notes,
      outline: take(paths.outline(flatness), 3),
      comb: isPlan && settings.showsComb ? take(paths.curvatures(stations), 6) : null,
      samples:
        isPlan && settings.showsSamples ? take(paths.curvatures(settings.sampleCount), 6) : null,
      offsets: isPlan && settings.showsOffsets ? offsets() : null,
      ribbons: isPlan ? null : { frenet: ribbon(Frenet), twistFree: ribbon(TwistFree) },
      milliseconds: performance.now() - start,
    };
  },

  motion({ shape, limits }) {
    const start = performance.now();
    const paths = pathsOf(shape);
    const { least, perSegment, most } = MOTION_ROWS;
    const rows = Math.min(least + perSegment * paths.segmentCount, most);
    const table = take(paths.motion(limits.speed, limits.acceleration, rows), 5);
    return { table, milliseconds: performance.now() - start };
  },

  save({ shape, settings, feed, format, ofOffsets }) {
    const paths = ofOffsets ? pathsOf(shape).offsets(settings.offset) : pathsOf(shape);
    try {
      if (format === "gcode") return paths.gcode(feed);
      return format === "csv" ? paths.csv(settings.sampleCount) : paths[format]();
    } finally {
      if (ofOffsets) paths.free();
    }
  },
};

const loaded = load({ module_or_path: "ph_web_bg.wasm" });

async function answer({ name, job }: Request): Promise<Reply> {
  try {
    await loaded;
  } catch (error) {
    return {
      error: `the library did not load; it needs WebAssembly with SIMD: ${messageOf(error)}`,
    };
  }
  try {
    return { result: jobs[name](job as never) };
  } catch (error) {
    const hasCrashed = error instanceof WebAssembly.RuntimeError;
    return {
      error: hasCrashed
        ? "the library stopped, perhaps for lack of memory; reload the page"
        : messageOf(error),
    };
  }
}

onmessage = async (event: MessageEvent<Request>): Promise<void> => {
  postMessage(await answer(event.data));
};
