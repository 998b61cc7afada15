BookNotFound = Livre introuvable
    .message = Aucun livre ne s’intitule « { $book } ».

TooManyLoans = Trop d’emprunts
    .message = { $count ->
        [one] Vous avez déjà emprunté { $count } livre.
       *[other] Vous avez déjà emprunté { $count } livres.
    }

CatalogueDown = Catalogue indisponible

NotFound = Introuvable
