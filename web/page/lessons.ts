// The lessons.

import {isBetweenPasses, type Step} from "../../internal/watch/film/state.js";
import atomic from "../lessons/atomic.lisp";
import counter from "../lessons/counter.lisp";
import dynamic from "../lessons/dynamic.lisp";
import funarg from "../lessons/funarg.lisp";
import race from "../lessons/race.lisp";
import reroot from "../lessons/reroot.lisp";
import shallow from "../lessons/shallow.lisp";
import thrashing from "../lessons/thrashing.lisp";
import type {Program} from "./program";

export interface Lesson {
  title: string;
  idea: string;
  question: string;
  program: Program;
  /** The film opens at the first step that this accepts. */
  opensAt: (step: Step, index: number) => boolean;
  /** It is about the table of what each strategy would spend, so that is open. */
  compares?: true;
  /** The film starts by showing just the result of each reroot. */
  showsPasses?: false;
}

export const LESSONS: Lesson[] = [{
  title: "1. Dynamic binding",
  idea: "Each call adds its bindings to its caller's environment. When a function uses a variable that it has not bound, it gets the newest binding of that name, whichever call made it.",
  question: "PAINT has no COLOUR of its own. Press → and ← to see where each call of PAINT finds one. Then rename the variable of INDOORS to SHADE. What will the last line give?",
  program: {files: [{name: "dynamic.lisp", text: dynamic}], mode: "deep", seed: 0},
  opensAt: step => step.kind === "lookup" && step.value === "WHITE",
}, {
  title: "2. The FUNARG problem",
  idea: "A quoted function uses the bindings that are in force where it is called. FUNCTION makes a closure, which keeps the bindings that were in force when FUNCTION was evaluated. So the calls form a stack, but the environments form a tree.",
  question: "CALL is in progress, yet its X is out of sight. Step back to see why the first answer was wrong. Can you mend it without FUNCTION, and would that always work?",
  program: {files: [{name: "funarg.lisp", text: funarg}], mode: "deep", seed: 0},
  opensAt: step => step.kind === "lookup" && step.name === "X" && step.value === "RED",
}, {
  title: "3. The upward FUNARG",
  idea: "COUNTER has returned, but the closure that it made still uses its N. If bindings were kept on a stack, N would have been popped with the call, and TWICE would have taken its place. In a tree, N stays for as long as the closure keeps it.",
  question: "COUNTER is in the tree, but not among the calls in progress. Step back to where it returned. Then change FUNCTION to QUOTE, so that nothing keeps N. What happens?",
  program: {files: [{name: "counter.lisp", text: counter}], mode: "deep", seed: 0},
  opensAt: step => step.kind === "lookup" && step.name === "N",
}, {
  title: "4. Shallow and deep binding",
  idea: "Deep binding adds each binding to a chain, which every look-up must search. Shallow binding, in the film marked continuous, keeps each variable's current value in its value cell. A call saves the old value, and its return puts that back.",
  question: "Both films have just found BASE. How far did each search? Step back to a call and on to a return, and see which film has work to do there. Then change the 2 to 8, and press Run. Which search has grown?",
  program: {files: [{name: "shallow.lisp", text: shallow}], mode: "continuous", beside: "deep", seed: 0},
  opensAt: step => step.kind === "lookup" && step.name === "BASE",
}, {
  title: "5. A reroot",
  idea: "SHALLOW moves the root to the current environment, in two passes. The first climbs to the old root and turns each link, so that the links remember the way back: the trick of Deutsch, Schorr and Waite. The second comes down, and exchanges each binding with its value cell.",
  question: "Press → to follow the red pointer. When do the two tables of what each environment sees differ, and when do they agree again? How many links does each look-up follow before SHALLOW, and how many after it?",
  program: {files: [{name: "reroot.lisp", text: reroot}], mode: "casual", beside: "deep", seed: 0},
  opensAt: step => step.kind === "shallow",
}, {
  title: "6. Why a reroot is atomic",
  idea: "This reroot is between its passes. Its links have been turned, but each binding is still stored in its old node, and so lies on the wrong link. A process that ran now would get wrong values, although it has done nothing wrong itself. So the machine never switches processes inside a reroot.",
  question: "The red entries of the table are wrong answers. Which HUE would the painter use if it ran now? Step back and forward to find when its answer goes wrong, and when it comes right. Which HUE does it really use?",
  program: {files: [{name: "atomic.lisp", text: atomic}], mode: "casual", seed: 0},
  opensAt: isBetweenPasses,
}, {
  title: "7. Thrashing, and auto",
  idea: "Two processes that are far apart in the tree take turns. The continuous mode drags the root back and forth between them. The auto mode moves the root only when searching has cost as much as the move would.",
  question: "Press Play, and choose a higher speed. Compare the links moved, in the table under the film. Then give both DESCENDs in the last line 30, and press Run. Which strategies now cost more? What if TURNS also reads FAR each time round?",
  program: {files: [{name: "thrashing.lisp", text: thrashing}], mode: "continuous", beside: "auto", seed: 0},
  opensAt: (step, index) => index > 250 && step.kind === "exchange" && step.link === step.links,
  compares: true,
  showsPasses: false,
}, {
  title: "8. A race",
  idea: "Two processes share one binding of TOTAL. Each reads it, adds to it and sets it. If one is interrupted between reading and setting, it sets a sum that is out of date. The seed decides where each is interrupted, and the same seed always gives the same run.",
  question: "This run loses a deposit. Step back to where each process read TOTAL. Press Explore to try a hundred seeds. Then put (P LOCK) before the SETQ and (V LOCK) after it, and explore again.",
  program: {files: [{name: "race.lisp", text: race}], mode: "deep", seed: 27},
  opensAt: step => step.lost !== undefined,
}];

const unnumbered = (title: string | undefined) => title?.replace(/^\d+\. /, "");

/** Stored text and links name a lesson by its title, which may have had another number then. */
export const lessonTitled = (title: string | undefined) => LESSONS.find(lesson => unnumbered(lesson.title) === unnumbered(title));
