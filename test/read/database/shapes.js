// Small dumps in the shapes of tools that cannot be run here. Each holds the same two rows of `m`.
export const ROWS = [
  ['9007199254740993', "it's; 群\\", '1'],
  ['2', null, '0'],
];

export const SHAPES = {
  'Navicat for MySQL': `/*
 Navicat Premium Data Transfer

 Source Server         : it's ours
 Source Server Type    : MySQL
 File Encoding         : 65001
*/

SET NAMES utf8mb4;
SET FOREIGN_KEY_CHECKS = 0;

-- ----------------------------
DROP TABLE IF EXISTS \`m\`;
CREATE TABLE \`m\`  (
  \`id\` bigint(20) UNSIGNED NOT NULL COMMENT '编号',
  \`card\` varchar(50) CHARACTER SET utf8mb4 COLLATE utf8mb4_bin NULL DEFAULT NULL,
  \`quit\` bit(1) NULL DEFAULT b'0',
  PRIMARY KEY (\`id\`) USING BTREE,
  UNIQUE INDEX \`u\`(\`card\` ASC) USING BTREE
) ENGINE = InnoDB CHARACTER SET = utf8mb4 COMMENT = '成员' ROW_FORMAT = Dynamic;

BEGIN;
INSERT INTO \`m\` VALUES (9007199254740993, 0x697427733B20E7BEA45C, b'1');
INSERT INTO \`m\` VALUES (2, NULL, b'0');
COMMIT;

delimiter ;;
CREATE TRIGGER \`t\` AFTER DELETE ON \`m\` FOR EACH ROW BEGIN SET @a = 1;
INSERT INTO \`m\` VALUES (3, NULL, b'0');
END
;;
delimiter ;

SET FOREIGN_KEY_CHECKS = 1;
`.replaceAll('\n', '\r\n'),
  phpMyAdmin: `-- phpMyAdmin SQL Dump
-- version 5.2.1

SET SQL_MODE = "NO_AUTO_VALUE_ON_ZERO";
START TRANSACTION;
SET time_zone = "+00:00";
/*!40101 SET @OLD_CHARACTER_SET_CLIENT=@@CHARACTER_SET_CLIENT */;
/*!40101 SET NAMES utf8mb4 */;

CREATE TABLE \`m\` (
  \`id\` bigint(20) NOT NULL COMMENT '编号',
  \`card\` text DEFAULT NULL,
  \`quit\` tinyint(1) NOT NULL DEFAULT 0
) ENGINE=InnoDB DEFAULT CHARSET=latin1 COMMENT='成员';

INSERT INTO \`m\` (\`id\`, \`card\`, \`quit\`) VALUES
(9007199254740993, 'it\\'s; 群\\\\', 1),
(2, NULL, 0);
DELIMITER $$
CREATE TRIGGER \`t\` AFTER DELETE ON \`m\` FOR EACH ROW INSERT INTO \`m\` VALUES (3, NULL, 0)
$$
DELIMITER ;
CREATE TABLE \`v\` (
\`id\` bigint(20)
);
DROP TABLE IF EXISTS \`v\`;
CREATE ALGORITHM=UNDEFINED DEFINER=\`root\`@\`localhost\` SQL SECURITY DEFINER VIEW \`v\` AS SELECT \`id\` FROM \`m\` ;

ALTER TABLE \`m\`
  ADD PRIMARY KEY (\`id\`),
  ADD KEY \`card\` (\`card\`(10));
ALTER TABLE \`m\`
  MODIFY \`id\` bigint(20) NOT NULL AUTO_INCREMENT COMMENT '编号', AUTO_INCREMENT=3;
COMMIT;

/*!40101 SET CHARACTER_SET_CLIENT=@OLD_CHARACTER_SET_CLIENT */;
`,
  "MySQL 8's mysqldump": `-- MySQL dump 10.13  Distrib 8.0.36, for Linux (x86_64)
SET @@GLOBAL.GTID_PURGED=/*!80000 '+'*/ 'a:1-5,
b:1';
CREATE DATABASE /*!32312 IF NOT EXISTS*/ \`app\` /*!80016 DEFAULT ENCRYPTION='N' */;
USE \`app\`;
CREATE TABLE \`m\` (
  \`id\` bigint NOT NULL COMMENT '编号',
  \`card\` text,
  \`quit\` bit(1) /*!80023 INVISIBLE */,
  \`short\` char(1) GENERATED ALWAYS AS (left(\`card\`,1)) VIRTUAL,
  PRIMARY KEY (\`id\`),
  CONSTRAINT \`c\` CHECK ((\`card\` <> _utf8mb4')'))
) ENGINE=InnoDB COMMENT='成员'
/*!50100 PARTITION BY RANGE (\`id\`) (PARTITION p VALUES LESS THAN MAXVALUE COMMENT = 'rest') */;
INSERT INTO \`m\` (\`id\`, \`card\`, \`quit\`) VALUES (9007199254740993,'it\\'s; 群\\\\',_binary '\x01'),(2,NULL,_binary '\\0');
-- Dump completed on 2024-01-01  3:00:00
`,
  'Navicat for PostgreSQL': `/*
 Navicat Premium Dump SQL

 Source Server Type    : PostgreSQL
*/
DROP TABLE IF EXISTS "public"."m";
CREATE TABLE "public"."m" (
  "id" int8 NOT NULL DEFAULT nextval('m_id_seq'::regclass),
  "card" varchar(50) COLLATE "pg_catalog"."default",
  "quit" int2
)
;
COMMENT ON COLUMN "public"."m"."id" IS '编号';
COMMENT ON TABLE "public"."m" IS '成员';
INSERT INTO "public"."m" VALUES (9007199254740993, 'it''s; 群\\', 1);
INSERT INTO "public"."m" VALUES (2, NULL, 0);
ALTER TABLE "public"."m" ADD CONSTRAINT "m_pkey" PRIMARY KEY ("id");
`,
  'an old pg_dump': `--
-- PostgreSQL database dump
--
SET search_path = chat, pg_catalog;
CREATE TABLE m (id bigint, card text, quit smallint);
COMMENT ON TABLE m IS '成员';
COMMENT ON COLUMN m.id IS E'\\u7f16\\345\\217\\267';
COPY m (id, card, quit) FROM stdin;
9007199254740993\tit's; 群\\\\\t1
2\t\\N\t0
\\.

ALTER TABLE ONLY m
    ADD CONSTRAINT m_pkey PRIMARY KEY (id);
-- PostgreSQL database dump complete
`,
};
