# The key is the name of an error. The value is the title, and the variables are the public fields.

BookNotFound = Buch nicht gefunden
    .message = Es gibt kein Buch mit dem Titel „{ $book }“.

TooManyLoans = Zu viele Ausleihen
    .message = { $count ->
        [one] Sie haben bereits ein Buch ausgeliehen.
       *[other] Sie haben bereits { $count } Bücher ausgeliehen.
    }

CatalogueDown = Katalog nicht erreichbar

# Standard errors have names too. This one is the router's 404.
NotFound = Nicht gefunden
