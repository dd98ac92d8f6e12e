import { Camera } from "./camera";
import { Controls } from "./controls";
import type { Preset } from "./controls";
import type { Editor } from "./editor";
import { Engine } from "./engine";
import { paintPlan } from "./picture";
import { Playback } from "./playback";
import { messageOf } from "./protocol";
import type { Limits, Scene, Settings, Shape } from "./protocol";
import { say, showEditing, showFigures, showNotes } from "./readout";
import { floorUnder, paintRibbon } from "./ribbon";
import { Sketch } from "./sketch";
import { Surface, find } from "./surface";
import { boundsOf, pack, unpack } from "./vectors";
import type { Vector } from "./vectors";

/** How far a drawn line may stray from its curve, in pixels. */
const FLATNESS_PIXELS = 0.25;
/** A paint waits this many milliseconds for a scene, so that a step of a drag is painted once. */
const PATIENCE = 30;
/** The least flatness as a share of the size, which bounds the work when zoomed far in. */
const FINEST_FLATNESS = 2e-6;

/** An example or a file. */
export interface Source {
  name: string;
  /** Points to edit, or else the corners of a drawing that the worker holds. */
  points: Vector[];
  isDrawing: boolean;
  preset: Preset;
  notes: string[];
}

/** Keeps the picture in step with the points and the controls. */
export class Playground implements Editor {
  readonly stage = find(HTMLElement, "#stage");
  readonly sketch = new Sketch();
  readonly camera = new Camera();
  readonly controls = new Controls();
  readonly engine = new Engine((isBusy) => this.stage.setAttribute("aria-busy", String(isBusy)));
  private readonly firstPane = new Surface("#first-pane", () => this.refresh());
  private readonly secondPane = new Surface("#second-pane", () => this.refresh());
  readonly playback = new Playback(new Surface("#chart", () => this.playback.paint()));
  private size = 1;
  private floor: Vector[][] = [];
  private scene: Scene | null = null;
  /** The inputs of the last requests. */
  private readonly asked = { scene: "", motion: "" };
  private isComputing = false;
  /** The time until which painting waits for the scene that is under way. */
  private heldUntil = 0;
  private hasNewScene = false;
  private needsPaint = false;
  private lastFrame = 0;
  /** Why the last file failed, which is shown until the user moves on. */
  private fileError = "";
  private pathError = "";
  private motionError = "";

  constructor(public source: Source) {
    this.show(source);
    requestAnimationFrame((time) => this.frame(time));
  }

  get shape(): Shape {
    return {
      revision: this.sketch.revision,
      points: this.source.isDrawing ? null : pack(this.sketch.points),
      isClosed: this.isClosed(),
      method: this.controls.method,
      tolerance: this.controls.tolerance.value,
    };
  }

  isClosed(): boolean {
    return this.controls.isClosed;
  }

  isPlan(): boolean {
    return this.controls.view === "plan";
  }

  show(source: Source): void {
    this.source = source;
    this.size = boundsOf(source.points).diagonal;
    this.floor = floorUnder(source.points);
    this.scene = null;
    this.playback.follow(null, 1);
    this.pathError = this.motionError = "";
    this.sketch.reset(source.isDrawing ? [] : source.points);
    this.controls.reset(source.preset, this.size, source.isDrawing);
    say("saved", "");
    this.report();
    this.fitView();
  }

  fitView(): void {
    const { source, sketch, scene } = this;
    const points = source.isDrawing ? source.points : sketch.points;
    this.camera.fit(
      scene ? [...points, ...unpack(scene.outline.values)] : points,
      this.controls.view,
    );
    this.refresh();
  }

  /** Shows why a file could not be read or written, or with no message, takes that away. */
  report(message = ""): void {
    this.fileError = message;
    this.showWords();
  }

  refresh(): void {
    this.stage.classList.toggle("shows-frames", !this.isPlan());
    this.camera.width = this.firstPane.width;
    this.camera.height = this.firstPane.height;
    this.needsPaint = true;
    void this.compute();
  }

  /**
   * Asks for one thing at a time, so that the steps of a quick drag never queue up. The motion
   * waits until the scene is up to date.
   */
  private async compute(): Promise<void> {
    if (this.isComputing || this.camera.width === 0) return;
    const { shape } = this;
    const { settings, limits } = this.controls;
    // In powers of two, so that most steps of a zoom need no new scene.
    const wanted = Math.max(FLATNESS_PIXELS / this.camera.scale, FINEST_FLATNESS * this.size);
    const flatness = 2 ** Math.floor(Math.log2(wanted));
    const keyOf = (...rest: unknown[]): string =>
      JSON.stringify([{ ...shape, points: null }, rest]);
    const keys = { scene: keyOf(settings, flatness), motion: keyOf(limits) };
    if (keys.scene === this.asked.scene && keys.motion === this.asked.motion) return;
    this.isComputing = true;
    if (keys.scene !== this.asked.scene) {
      this.asked.scene = keys.scene;
      await this.computeScene(shape, settings, flatness);
    } else {
      this.asked.motion = keys.motion;
      await this.computeMotion(shape, limits);
    }
    this.isComputing = false;
    this.showWords();
    void this.compute();
  }

  private async computeScene(shape: Shape, settings: Settings, flatness: number): Promise<void> {
    const { source } = this;
    this.heldUntil = performance.now() + PATIENCE;
    const outcome = await this.engine.run("scene", { shape, settings, flatness }).catch(messageOf);
    this.heldUntil = 0;
    if (source !== this.source) return;
    this.scene = typeof outcome === "string" ? null : outcome;
    this.pathError = typeof outcome === "string" ? `No path: ${outcome}` : "";
    this.needsPaint = this.hasNewScene = true;
    measure("scene", this.scene?.milliseconds ?? 0);
  }

  private async computeMotion(shape: Shape, limits: Limits): Promise<void> {
    const { source } = this;
    const outcome = await this.engine.run("motion", { shape, limits }).catch(messageOf);
    if (source !== this.source) return;
    const motion = typeof outcome === "string" ? null : outcome;
    this.motionError = typeof outcome === "string" ? `No motion: ${outcome}` : "";
    this.playback.follow(motion?.table ?? null, limits.speed);
    measure("motion", motion?.milliseconds ?? 0);
  }

  private showWords(): void {
    say("error", this.fileError || this.pathError || this.motionError);
    showFigures(this.scene, this.playback.duration);
    showNotes([...this.source.notes, ...(this.scene?.notes ?? [])]);
  }

  private frame(time: number): void {
    requestAnimationFrame((next) => this.frame(next));
    const isHeld = !this.hasNewScene && time < this.heldUntil;
    if (!isHeld && (this.needsPaint || this.playback.isStale)) this.paint();
    const position = this.playback.advance((time - this.lastFrame) / 1000);
    const pixel = position && this.camera.project(position);
    this.firstPane.placeMarker(pixel);
    this.secondPane.placeMarker(pixel);
    this.lastFrame = time;
  }

  private paint(): void {
    const start = performance.now();
    // The chart waits for a frame of its own.
    if (this.needsPaint) this.paintPanes();
    else this.playback.paint();
    measure("paint", performance.now() - start);
  }

  private paintPanes(): void {
    const { camera, sketch, scene, size, floor } = this;
    const showsPolyline = this.controls.method !== "through";
    const picture = {
      camera,
      sketch,
      scene,
      size,
      floor,
      showsPolyline,
      isClosed: this.isClosed(),
    };
    this.needsPaint = this.hasNewScene = false;
    if (this.isPlan()) {
      paintPlan(this.firstPane, picture);
    } else {
      paintRibbon(this.firstPane, picture, scene?.ribbons?.frenet);
      paintRibbon(this.secondPane, picture, scene?.ribbons?.twistFree);
    }
    this.controls.refresh();
    showEditing(sketch, this.isPlan());
  }
}

/** Tells a profiler how long a step took, and keeps nothing. */
function measure(name: string, duration: number): void {
  performance.measure(name, { end: performance.now(), duration });
  performance.clearMeasures(name);
}
