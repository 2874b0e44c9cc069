// What a user is told of properties that nothing declares.

/** `names` are as `User.hash`. */
export function undeclaredMessage(names: readonly string[], mayBeParameter: boolean): string {
  const which = names.length > 1 ? 'these properties. Give each' : 'this property. Give it';
  return (
    `${names.join(', ')}: nothing declares ${which} @ReadOnly() (sent, never set), @Field() (sent, and set by input) ` +
    `or @Omit(); or set fields: 'all'${mayBeParameter ? ". A parameter property must move to the class's body" : ''}`
  );
}
