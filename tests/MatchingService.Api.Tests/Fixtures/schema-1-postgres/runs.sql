CREATE TABLE public."RunBodies" (
    "RunId" uuid NOT NULL,
    "Kind" text NOT NULL,
    "Length" bigint NOT NULL,
    "Gzip" bytea NOT NULL
);
CREATE TABLE public."Runs" (
    "Id" uuid NOT NULL,
    "Owner" text NOT NULL,
    "Label" text,
    "IdempotencyKey" text,
    "RequestSha256" text NOT NULL,
    "Mechanism" text NOT NULL,
    "Participants" integer NOT NULL,
    "Teams" integer NOT NULL,
    "Status" text NOT NULL,
    "Stage" text,
    "Progress" double precision NOT NULL,
    "Attempts" integer NOT NULL,
    "CurrentAttempt" uuid,
    "Error" text,
    "Placed" integer,
    "InstanceSha256" text,
    "AllocationSha256" text,
    "EngineVersion" text,
    "CreatedAt" timestamp with time zone NOT NULL,
    "StartedAt" timestamp with time zone,
    "FinishedAt" timestamp with time zone
);
CREATE TABLE public."__EFMigrationsHistory" (
    "MigrationId" character varying(150) NOT NULL,
    "ProductVersion" character varying(32) NOT NULL
);
INSERT INTO public."RunBodies" VALUES ('ed7bd5e3-e05f-40e9-992e-6c5eb0e85aa4', 'Request', 471, '\x1f8b08000000000000036d91b16ec3300c44777fc581b387d64b01af1dba75093a051e1485450528942a53680dc3ff5e306e82a6ce7a12f9ee8e730390b23b8dd463df00c00c0a47ea41928a7e500b127762135e4dc00b0b1717ede1b32675d4a36b41b9f03b1716cfe755e4c4518b3d1d58ecab9f6818b0b4b78831d55bc4ce043cc720c1ff253c626980c1c629bba2c187ec44efb85eb91b3bd7302b726be5d7e7ff18ebdcd0829cf79c757c931846656b484be54d243f99effb6bac8f4b64a9315a23d758296b48628966504caa5ca61d9f4194eb21068f63715fe81eba2743f0778e2e88dded62de4ac6d22ccd0fa43df9fcd7010000');
INSERT INTO public."RunBodies" VALUES ('ed7bd5e3-e05f-40e9-992e-6c5eb0e85aa4', 'Result', 2302, '\x1f8b08000000000000039d554d8fdb3610fd2bc45c9c00dc853e6ccbd6ad08d2023d34691da0280c1f46e4c82622912a49d93516feef0529796def7ad3628f12f866de7bf3f5042d891d6ae55a28c11fcc835392e4438dca020747de2bbd8512feee8d47e0d018efc91e5744124ae8faaa5182498b07962559011cd039b5d52d69efa05c3f4187d62ba13ad41e4a401d8278c2904e1beb77c0c1a2fe0e65cac1584916caecc45fe22ad2179c33fd152e7bc6e5af71e27881bd952e3d6d064a036115849ddf6a6c094af82d3065bf90268b4df40583bc4bea94434b6d4536c418558a236c3888de9bba86f2699479853905be31dd59d1986e1504b24f8dd24a5cb25d1974932d787327d1e5797e0a0a5ddfb6688f8149d7a008f5cb39f4fafc9170a0b6f3c7d5a02d19eaf2c9f44325339e6e381cacd15b925f2f457510917aaf4cefbe11b65f51051792130741d6ab5a09f414d22aed3c6a41ab1d66b33994506559867555e4d5b2c8a60555a29aa398cf4535cde52259d0b49ae7f98c0a912eb244cc44954f93ba10b3748185582e42bb358d11e895d1cf51b1aaeb3c2b925a2462b99ca554cde56cb9582e284b29cd12a219168914b2ae6632cfd3695a91ac16c5b42ed2659ad5c0a1b3a60bdcc945bb2e6a3febfdf1674b51cece34d2415963e388c3b6478bdac7b9187f1d94d7e45c08b27e82969cc36de8a62bf7d8a4223d619da59aac636130d84db3b10f93d88b938fcc1be677a4ecf0eaba47d88749eca0c9c7c740fe4237787c3d39435b9f36a79b57bff62e9489e41d75def62fc40d7faeb5857081f94a7eaed360d8e8cc6bec1d63cee06712ff1de53e0377c06ee5b16aae8bf39ac27d708796bcf9d279d562f34309f7f107e5774aff1e96646c99371db80f575aaabd923d36cdf18fd8cdef62a18dfe139da7ba7f8f06f73ef34e270ef44fd7a08ec4ef6dfd9b1e3cefba61eb5fd6611e96da7944fe323d434b6c584e4ce99b7ee7cc6862a60ef310a7c131bf43cf8ea6670dd59ef53a442719c721ce166911e7703dcec086af47269b4d1806e7487ed987ebb37e7af33e85a03ff9b0e4e2eeffd16ae760099dd15042639c7ff08a1e2a4bf81dae65de8efac07954b1a78685ae8a1a3bb2ce6876d819b6359e29ef5883ce3347e839431fa12c7b64df82218ad8011d0bc7bb21c9aa638c315eee32c4b74cf7e15a31e558ce196a393c39c76407d23e2c9cf159fa1897c6cbabfcbfaeebb5ded765bd7120f2b714586933acb9e7ba8ee6ecd47647f65d75dd842b7840ab95de862edd9cfe05b611341cfe080000');
INSERT INTO public."Runs" VALUES ('ed7bd5e3-e05f-40e9-992e-6c5eb0e85aa4', 'key:local', 'succeeded', 'fixture', 'e608bd5f4c9bbb9e6768ba1ff8de2b33264e829f0f3a9e44b745550a7e00de2f', 'two-sided-fair', 3, 2, 'Succeeded', 'read', 1, 1, 'd58bebd8-faaf-41f5-b61f-4494c1925ad7', NULL, 3, 'b222afb73b97247ebcb6ac66cb43d808e4b6335e7c1820c5cb340f7c518a7c98', 'abff3270fc0c9951eb6d59898e21e120ee5a70dcdfb5d33141bedb874f71912f', '1.0.0', '2026-12-20 07:14:41+00', '2026-12-20 07:14:42.332572+00', '2026-12-20 07:14:42.548174+00');
INSERT INTO public."__EFMigrationsHistory" VALUES ('20261220022946_Initial', '10.0.15');
ALTER TABLE ONLY public."RunBodies"
    ADD CONSTRAINT "PK_RunBodies" PRIMARY KEY ("RunId", "Kind");
ALTER TABLE ONLY public."Runs"
    ADD CONSTRAINT "PK_Runs" PRIMARY KEY ("Id");
ALTER TABLE ONLY public."__EFMigrationsHistory"
    ADD CONSTRAINT "PK___EFMigrationsHistory" PRIMARY KEY ("MigrationId");
CREATE INDEX "IX_Runs_FinishedAt" ON public."Runs" USING btree ("FinishedAt");
CREATE INDEX "IX_Runs_Owner_CreatedAt" ON public."Runs" USING btree ("Owner", "CreatedAt");
CREATE UNIQUE INDEX "IX_Runs_Owner_IdempotencyKey" ON public."Runs" USING btree ("Owner", "IdempotencyKey");
CREATE INDEX "IX_Runs_Status" ON public."Runs" USING btree ("Status");
ALTER TABLE ONLY public."RunBodies"
    ADD CONSTRAINT "FK_RunBodies_Runs_RunId" FOREIGN KEY ("RunId") REFERENCES public."Runs"("Id") ON DELETE CASCADE;
