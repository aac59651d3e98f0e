// The lessons.

import type {Step} from "../../internal/watch/film/state.js";
import counter from "../lessons/counter.lisp";
import dynamic from "../lessons/dynamic.lisp";
import funarg from "../lessons/funarg.lisp";
import race from "../lessons/race.lisp";
import reroot from "../lessons/reroot.lisp";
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
  title: "4. A reroot",
  idea: "The bindings of the root are in the value cells, where they are found with no search. SHALLOW moves the root to the current environment, one link at a time. Each link is turned around, and its binding changes places with the one in the value cell.",
  question: "Press → to go on, and compare the two tables of what each environment sees. Do they ever differ? How many links does each look-up follow before SHALLOW, and how many after it?",
  program: {files: [{name: "reroot.lisp", text: reroot}], mode: "casual", beside: "deep", seed: 0},
  opensAt: step => step.kind === "exchange",
}, {
  title: "5. Thrashing, and auto",
  idea: "Two processes that are far apart in the tree take turns. The continuous mode drags the root back and forth between them. The auto mode moves the root only when searching has cost as much as the move would.",
  question: "Compare the links moved, in the table under the film. Then change each 3 to 30. Which strategies now cost more? What if TURNS also reads FAR each time round?",
  program: {files: [{name: "thrashing.lisp", text: thrashing}], mode: "continuous", beside: "auto", seed: 0},
  opensAt: (step, index) => index > 250 && step.kind === "reverse" && step.parent === 0,
  compares: true,
}, {
  title: "6. A race",
  idea: "Two processes share one binding of TOTAL. The seed decides where each of them is interrupted, and the same seed always gives the same run.",
  question: "Press Explore to try a hundred seeds. Run one that loses a deposit, and find the step where it is lost. Then put (P LOCK) before the SETQ and (V LOCK) after it, and explore again.",
  program: {files: [{name: "race.lisp", text: race}], mode: "deep", seed: 0},
  opensAt: step => step.kind === "set",
}];

const unnumbered = (title: string | undefined) => title?.replace(/^\d+\. /, "");

/** Stored text and links name a lesson by its title, which may have had another number then. */
export const lessonTitled = (title: string | undefined) => LESSONS.find(lesson => unnumbered(lesson.title) === unnumbered(title));
