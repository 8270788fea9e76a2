import { InputError } from '../../../src/base/errors.js';
import type { Answer, Question } from './background.js';
import { TASKS } from './tasks.js';

self.onmessage = async ({ data: { name, input } }: MessageEvent<Question>) => {
  let answer: Answer;
  try {
    answer = { value: await TASKS[name](input as never) };
  } catch (error) {
    answer =
      error instanceof InputError
        ? { problems: error.problems, file: error.file }
        : { failure: String(error) };
  }
  postMessage(answer);
};
