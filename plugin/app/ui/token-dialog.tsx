import type { JSX } from 'preact';
import { reasonOf, signIn, tokenQuestion } from '../api.js';
import { Dialog } from './dialog.js';
import { Field } from './field.js';

export function TokenDialog(): JSX.Element | null {
  const question = tokenQuestion.value;
  if (question === undefined) return null;
  const refuse = (reason: string): void => {
    tokenQuestion.value = { ...question, reason };
  };
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    signIn(String(new FormData(event.target as HTMLFormElement).get('token')).trim()).then(
      (known) => (known ? question.answer(true) : refuse('The server does not know this token.')),
      (error) => refuse(reasonOf(error)),
    );
  };
  return (
    <Dialog title="Sign in" onClose={() => question.answer(false)}>
      <form class="stack" onSubmit={submit}>
        <p class="quiet">
          Open the sign-in link that the server printed when it started, or paste a token. This tab remembers
          it until you close it.
        </p>
        <Field label="Token" error={question.reason}>
          {(control) => (
            <input
              {...control}
              name="token"
              type="password"
              autocomplete="off"
              pattern="\s*[!-~]+\s*"
              required
            />
          )}
        </Field>
        <button type="submit" class="primary">
          Continue
        </button>
      </form>
    </Dialog>
  );
}
