id: front-desk
title: The front desk
email: desk@example.org
bio: Knows the opening hours, and where everything is.
