-- MySQL dump 10.13  Distrib 8.0.36, for Linux (x86_64)
--
-- An invented schema with invented rows, in the form that mysqldump writes.
-- ------------------------------------------------------

/*!50503 SET NAMES utf8mb4 */;
/*!40103 SET @OLD_TIME_ZONE=@@TIME_ZONE */;
/*!40103 SET TIME_ZONE='+00:00' */;

--
-- Table structure for table `im_account`
--

CREATE TABLE `im_account` (
  `id` bigint unsigned NOT NULL COMMENT '用户 ID',
  `nickname` varchar(32) NOT NULL COMMENT '昵称',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='用户';

LOCK TABLES `im_account` WRITE;
INSERT INTO `im_account` VALUES (3001,'Maya'),(3002,'周敏'),(3003,'Theo'),(3004,'林涛'),(3005,'Rex');
UNLOCK TABLES;

--
-- Table structure for table `im_blacklist`
--

CREATE TABLE `im_blacklist` (
  `user_id` bigint unsigned NOT NULL COMMENT '拉黑者',
  `blocked_id` bigint unsigned NOT NULL COMMENT '被拉黑的用户',
  `is_deleted` tinyint(1) NOT NULL DEFAULT '0' COMMENT '1 = 已解除',
  PRIMARY KEY (`user_id`,`blocked_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='黑名单';

LOCK TABLES `im_blacklist` WRITE;
INSERT INTO `im_blacklist` VALUES (3001,3005,0),(3002,3004,1),(3003,3005,0);
UNLOCK TABLES;

--
-- Table structure for table `im_friend`
--

CREATE TABLE `im_friend` (
  `user_id` bigint unsigned NOT NULL COMMENT 'im_account.id',
  `friend_id` bigint unsigned NOT NULL COMMENT 'im_account.id',
  `remark` varchar(32) DEFAULT NULL COMMENT '好友备注',
  `folder_id` int DEFAULT NULL COMMENT 'im_friend_folder.id',
  `status` tinyint NOT NULL COMMENT '状态：0 待确认，1 好友，2 已删除',
  `created_at` timestamp NOT NULL COMMENT '添加时间',
  PRIMARY KEY (`user_id`,`friend_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='好友';

LOCK TABLES `im_friend` WRITE;
INSERT INTO `im_friend` VALUES (3001,3002,'小周',1,1,'2023-03-01 02:00:00'),(3001,3003,NULL,2,1,'2023-04-10 09:30:00'),(3002,3001,'Coach',3,1,'2023-03-01 02:00:00'),(3002,3004,NULL,NULL,1,'2023-08-21 12:00:00'),(3003,3001,NULL,NULL,1,'2023-04-10 09:30:00'),(3003,3004,NULL,NULL,2,'2023-05-05 05:00:00'),(3004,3002,'周姐',NULL,1,'2023-08-21 12:00:00'),(3004,3003,NULL,NULL,2,'2023-05-05 05:00:00'),(3005,3002,NULL,NULL,0,'2024-01-15 08:00:00');
UNLOCK TABLES;

--
-- Table structure for table `im_friend_folder`
--

CREATE TABLE `im_friend_folder` (
  `id` int NOT NULL,
  `user_id` bigint unsigned NOT NULL COMMENT 'im_account.id',
  `name` varchar(32) NOT NULL COMMENT '分组名称',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='好友分组';

LOCK TABLES `im_friend_folder` WRITE;
INSERT INTO `im_friend_folder` VALUES (1,3001,'同事'),(2,3001,'Family'),(3,3002,'跑友');
UNLOCK TABLES;

--
-- Table structure for table `im_group`
--

CREATE TABLE `im_group` (
  `id` bigint unsigned NOT NULL COMMENT '群 ID',
  `name` varchar(64) NOT NULL COMMENT '群名称',
  `owner_id` bigint unsigned NOT NULL COMMENT '群主，im_account.id',
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='群';

LOCK TABLES `im_group` WRITE;
INSERT INTO `im_group` VALUES (501,'Morning run',3001),(502,'读书会',3002);
UNLOCK TABLES;

--
-- Table structure for table `im_group_member`
--

CREATE TABLE `im_group_member` (
  `group_id` bigint unsigned NOT NULL COMMENT 'im_group.id',
  `user_id` bigint unsigned NOT NULL COMMENT 'im_account.id',
  `role` enum('owner','admin','member') NOT NULL DEFAULT 'member' COMMENT '角色',
  PRIMARY KEY (`group_id`,`user_id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COMMENT='群成员';

LOCK TABLES `im_group_member` WRITE;
INSERT INTO `im_group_member` VALUES (501,3001,'owner'),(501,3002,'member'),(501,3003,'member'),(502,3002,'owner'),(502,3003,'member'),(502,3004,'member');
UNLOCK TABLES;

/*!40103 SET TIME_ZONE=@OLD_TIME_ZONE */;

-- Dump completed on 2024-06-01  2:00:00
