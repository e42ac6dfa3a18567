id: newsdesk
title: The news desk
email: news@example.org
bio: Reports on events and services, and answers the press.
