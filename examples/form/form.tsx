// The browser's side: a form that checks an account by its class, before the server does.
import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { type ReactNode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { useForm } from 'react-hook-form';
import { type Issue, Serializer } from 'tagwire';
import { Account } from './account.js';

// A client reads the read-only fields, and writes the write-only ones.
const client = new Serializer({ side: 'client' });
const resolver = standardSchemaResolver(client.standard(Account, 'editor'));

// A server's issues name wire keys, and the form's inputs are named after properties. The form has checked the class's
// rules already, so this lists only the fields that the server knows more about.
const INPUTS = new Map<string, keyof Account>([
  ['display_name', 'displayName'],
  ['email', 'email'],
]);

function AccountForm({ loaded }: { loaded: Account }): ReactNode {
  const { register, handleSubmit, setError, formState } = useForm({ resolver, defaultValues: { ...loaded } });
  const { errors, isSubmitting, isSubmitSuccessful } = formState;
  const [saved, setSaved] = useState(loaded);

  async function save(account: Account): Promise<void> {
    const response = await fetch('/api/account', {
      method: 'PUT',
      headers: { 'content-type': 'application/json' },
      body: client.stringify(account),
    });
    if (response.ok) return setSaved(client.parse(Account, await response.text()));
    const { issues }: { issues: Issue[] } = await response.json();
    for (const { path, message } of issues) setError(INPUTS.get(path.join('.')) ?? 'root', { message });
  }

  async function submit(account: Account): Promise<void> {
    await save(account).catch(() =>
      setError('root', { message: 'The account could not be saved. Try again.' }),
    );
  }

  const field = (name: keyof Account, label: string, type = 'text'): ReactNode => (
    <p>
      <label htmlFor={name}>{label}</label>
      <input
        id={name}
        type={type}
        readOnly={name === 'team'}
        aria-invalid={name in errors}
        aria-describedby={`${name}-error`}
        {...register(name)}
      />
      <span id={`${name}-error`} role="alert">
        {errors[name]?.message}
      </span>
    </p>
  );

  return (
    <form onSubmit={handleSubmit(submit)} noValidate>
      <h1>Finish your account</h1>
      {field('team', 'Team')}
      {field('displayName', 'Display name')}
      {field('email', 'E-mail', 'email')}
      {field('weeklyHours', 'Hours a week')}
      {field('password', 'Password', 'password')}
      {field('passwordAgain', 'Password again', 'password')}
      <button type="submit" disabled={isSubmitting}>
        Save
      </button>
      {errors.root && <p role="alert">{errors.root.message}</p>}
      {isSubmitSuccessful && <output>{`Saved ${saved.displayName}, of ${saved.team}.`}</output>}
    </form>
  );
}

const response = await fetch('/api/account');
const account = client.parse(Account, await response.text());
createRoot(document.querySelector('main') as HTMLElement).render(<AccountForm loaded={account} />);
