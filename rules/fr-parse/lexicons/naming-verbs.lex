% Verbs whose participle is followed by a name or a title.
lemma
appeler
baptiser
déclarer
dénommer
dire
élire
intituler
nommer
surnommer
